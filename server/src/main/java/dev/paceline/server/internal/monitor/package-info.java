/** Records what queries and jobs do, keeps a bounded history of it, and writes the event log. */
@NullMarked
package dev.paceline.server.internal.monitor;

import org.jspecify.annotations.NullMarked;
