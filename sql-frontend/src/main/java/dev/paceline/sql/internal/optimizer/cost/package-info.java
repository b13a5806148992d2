/** Estimates of how many rows a plan gives and how long it takes. */
@NullMarked
package dev.paceline.sql.internal.optimizer.cost;

import org.jspecify.annotations.NullMarked;
