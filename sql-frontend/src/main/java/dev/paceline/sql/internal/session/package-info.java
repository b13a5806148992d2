/** Engines and sessions: what the JDBC server and the Java API run statements on. */
@NullMarked
package dev.paceline.sql.internal.session;

import org.jspecify.annotations.NullMarked;
