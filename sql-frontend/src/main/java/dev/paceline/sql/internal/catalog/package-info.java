/** The tables and views that a session can name, and where they are kept. */
@NullMarked
package dev.paceline.sql.internal.catalog;

import org.jspecify.annotations.NullMarked;
