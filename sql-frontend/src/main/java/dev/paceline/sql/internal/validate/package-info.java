/**
 * Types one resolved SELECT at a time with the function registry, and converts it to Calcite's
 * algebra. Calcite's validator and converter handle the grouping.
 */
@NullMarked
package dev.paceline.sql.internal.validate;

import org.jspecify.annotations.NullMarked;
