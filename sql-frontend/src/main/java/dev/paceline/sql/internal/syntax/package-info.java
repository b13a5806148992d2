/** SQL as text and tokens, with the places that error messages point at. */
@NullMarked
package dev.paceline.sql.internal.syntax;

import org.jspecify.annotations.NullMarked;
