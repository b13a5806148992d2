/** The RDD API against Spark's, on the same files with the same functions. */
@NullMarked
package dev.paceline.benchmarks.rdd;

import org.jspecify.annotations.NullMarked;
