/** Functions of numbers. */
@NullMarked
package dev.paceline.plan.internal.function.math;

import org.jspecify.annotations.NullMarked;
