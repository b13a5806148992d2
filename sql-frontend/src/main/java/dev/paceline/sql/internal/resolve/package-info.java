/** From a parsed query to relational algebra: what each name means, by the rules of DuckDB. */
@NullMarked
package dev.paceline.sql.internal.resolve;

import org.jspecify.annotations.NullMarked;
