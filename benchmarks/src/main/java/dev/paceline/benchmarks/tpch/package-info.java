/** The TPC-H tables and queries, and the races that use them. */
@NullMarked
package dev.paceline.benchmarks.tpch;

import org.jspecify.annotations.NullMarked;
