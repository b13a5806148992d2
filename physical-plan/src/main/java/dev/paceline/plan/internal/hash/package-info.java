/**
 * Hash tables for grouping and joining. They work a vector at a time, on keys reduced to one long
 * for each column.
 */
@NullMarked
package dev.paceline.plan.internal.hash;

import org.jspecify.annotations.NullMarked;
