/** The aggregate functions and their accumulators. */
@NullMarked
package dev.paceline.plan.internal.function.aggregate;

import org.jspecify.annotations.NullMarked;
