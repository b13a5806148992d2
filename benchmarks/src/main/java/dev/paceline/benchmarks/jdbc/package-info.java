/**
 * The driver and the server: speed of reading, memory, fairness, and a day's load in five minutes.
 */
@NullMarked
package dev.paceline.benchmarks.jdbc;

import org.jspecify.annotations.NullMarked;
