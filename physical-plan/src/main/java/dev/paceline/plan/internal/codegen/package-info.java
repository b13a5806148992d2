/**
 * Writes and compiles small Java classes. It is the only package that handles Java text, and it
 * knows no SQL.
 */
@NullMarked
package dev.paceline.plan.internal.codegen;

import org.jspecify.annotations.NullMarked;
