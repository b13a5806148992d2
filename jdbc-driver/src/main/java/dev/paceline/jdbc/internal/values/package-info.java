/**
 * Conversions between the engine's values and the Java classes that JDBC callers ask for or pass.
 */
@NullMarked
package dev.paceline.jdbc.internal.values;

import org.jspecify.annotations.NullMarked;
