/** The analyst suite: everyday queries on trips and on a star schema with nulls and skew. */
@NullMarked
package dev.paceline.benchmarks.analyst;

import org.jspecify.annotations.NullMarked;
