/** The queries of DuckDB and PostgreSQL, respelled token by token for Calcite's parser. */
@NullMarked
package dev.paceline.sql.internal.dialect;

import org.jspecify.annotations.NullMarked;
