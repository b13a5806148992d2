/** Counts and totals, from which COUNT, SUM and AVG are made. */
@NullMarked
package dev.paceline.plan.internal.aggregate;

import org.jspecify.annotations.NullMarked;
