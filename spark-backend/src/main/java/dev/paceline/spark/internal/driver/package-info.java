/**
 * The driver's side of the Spark backend: the application, lineages as Spark's RDDs, and jobs as
 * Spark's jobs.
 */
@NullMarked
package dev.paceline.spark.internal.driver;

import org.jspecify.annotations.NullMarked;
