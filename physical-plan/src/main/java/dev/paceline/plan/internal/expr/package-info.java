/** Typed scalar and aggregate expressions, with every coercion spelt out. */
@NullMarked
package dev.paceline.plan.internal.expr;

import org.jspecify.annotations.NullMarked;
