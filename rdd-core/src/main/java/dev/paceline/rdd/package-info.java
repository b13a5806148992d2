/** Resilient distributed datasets, with the method names and meanings of Spark's Java API. */
@NullMarked
package dev.paceline.rdd;

import org.jspecify.annotations.NullMarked;
