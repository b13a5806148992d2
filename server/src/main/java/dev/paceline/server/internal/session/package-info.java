/**
 * The sessions of a server, whichever protocol they speak: their limits, expiry, log and counters.
 */
@NullMarked
package dev.paceline.server.internal.session;

import org.jspecify.annotations.NullMarked;
