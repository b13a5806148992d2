/** Operators and conditional expressions. */
@NullMarked
package dev.paceline.plan.internal.function.operator;

import org.jspecify.annotations.NullMarked;
