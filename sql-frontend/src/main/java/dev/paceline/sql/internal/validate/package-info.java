/**
 * Calcite's validator and converter, run on one SELECT at a time with the function registry's
 * types.
 */
@NullMarked
package dev.paceline.sql.internal.validate;

import org.jspecify.annotations.NullMarked;
