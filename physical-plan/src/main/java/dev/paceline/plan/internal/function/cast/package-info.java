/** Explicit casts, and the implicit ones that bring operands to one type. */
@NullMarked
package dev.paceline.plan.internal.function.cast;

import org.jspecify.annotations.NullMarked;
