/** The tables of other databases, through their JDBC drivers. */
@NullMarked
package dev.paceline.formats.internal.jdbc;

import org.jspecify.annotations.NullMarked;
