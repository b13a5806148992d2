/**
 * The registry of SQL functions and operators, which turns a name and arguments into an expression.
 */
@NullMarked
package dev.paceline.plan.internal.function;

import org.jspecify.annotations.NullMarked;
