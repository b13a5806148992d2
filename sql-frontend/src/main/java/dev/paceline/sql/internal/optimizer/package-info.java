/** Turns Calcite's unoptimised plan of a query into a physical plan. */
@NullMarked
package dev.paceline.sql.internal.optimizer;

import org.jspecify.annotations.NullMarked;
