/** Races SQL engines against each other on any set of CSV tables and queries. */
@NullMarked
package dev.paceline.benchmarks.sql;

import org.jspecify.annotations.NullMarked;
