/** The objects of JDBC, over a session with an engine. */
@NullMarked
package dev.paceline.jdbc.internal.connection;

import org.jspecify.annotations.NullMarked;
