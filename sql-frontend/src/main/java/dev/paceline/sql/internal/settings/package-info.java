/** The one registry of settings, for the command line, JDBC properties and SET alike. */
@NullMarked
package dev.paceline.sql.internal.settings;

import org.jspecify.annotations.NullMarked;
