/**
 * The catalog and the types in the shapes that JDBC prescribes, for our driver and for the server.
 */
@NullMarked
package dev.paceline.jdbc.internal.metadata;

import org.jspecify.annotations.NullMarked;
