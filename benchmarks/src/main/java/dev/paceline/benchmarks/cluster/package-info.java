/** The race against Spark SQL on a standalone cluster. */
@NullMarked
package dev.paceline.benchmarks.cluster;

import org.jspecify.annotations.NullMarked;
