/** Logical plans whose columns have plan-wide ids, and what is certain about them. */
@NullMarked
package dev.paceline.sql.internal.optimizer.algebra;

import org.jspecify.annotations.NullMarked;
