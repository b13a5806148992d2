/** The messages between our driver and the server: binary requests, answered by frames of Arrow. */
@NullMarked
package dev.paceline.jdbc.internal.wire;

import org.jspecify.annotations.NullMarked;
