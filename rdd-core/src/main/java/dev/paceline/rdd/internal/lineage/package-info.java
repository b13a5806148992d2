/** The few primitives that every RDD reduces to, and the seam to whatever runs them. */
@NullMarked
package dev.paceline.rdd.internal.lineage;

import org.jspecify.annotations.NullMarked;
