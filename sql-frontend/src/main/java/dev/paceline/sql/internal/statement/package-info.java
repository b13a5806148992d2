/** Statements other than queries, for which Calcite's released parsers have no grammar. */
@NullMarked
package dev.paceline.sql.internal.statement;

import org.jspecify.annotations.NullMarked;
