/**
 * SQL over a folder of data files, from Java. Start with {@link dev.paceline.sql.Paceline#open}.
 */
@NullMarked
package dev.paceline.sql;

import org.jspecify.annotations.NullMarked;
