/**
 * Runs statements: the engines and sessions that the JDBC server and the Java API call, and what
 * each kind of statement does on them.
 */
@NullMarked
package dev.paceline.sql.internal.session;

import org.jspecify.annotations.NullMarked;
