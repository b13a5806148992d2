/** Programs that run on Spark, each started by a race in a JVM of its own. */
package dev.paceline.benchmarks.spark;
