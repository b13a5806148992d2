/** Stable sorting of rows by radix, the first rows of an order, and ranges for a parallel sort. */
@NullMarked
package dev.paceline.plan.internal.sort;

import org.jspecify.annotations.NullMarked;
