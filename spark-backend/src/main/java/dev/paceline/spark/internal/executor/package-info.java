/**
 * What travels to Spark's executors and runs there: the RDD around a fragment, its task, and the
 * forms of its output.
 */
@NullMarked
package dev.paceline.spark.internal.executor;

import org.jspecify.annotations.NullMarked;
