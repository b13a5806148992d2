/**
 * Builds small Java classes as trees, which it can interpret at once or compile. It is the only
 * package that handles Java text and bytecode, and it knows no SQL.
 */
@NullMarked
package dev.paceline.plan.internal.codegen;

import org.jspecify.annotations.NullMarked;
