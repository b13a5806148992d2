/** The server as a whole: its protocols, health check and metrics behind one port. */
@NullMarked
package dev.paceline.server.internal.serve;

import org.jspecify.annotations.NullMarked;
