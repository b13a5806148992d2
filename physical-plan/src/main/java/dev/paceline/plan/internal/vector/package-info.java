/** The few thousand rows that pass through a pipeline at a time, as views of columns. */
@NullMarked
package dev.paceline.plan.internal.vector;

import org.jspecify.annotations.NullMarked;
