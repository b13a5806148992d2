/**
 * The web console over HTTP: its pages, the monitor's JSON under /api, and the calls of the
 * notebook page under /console, which promise nothing. The pages' sources are among this package's
 * resources.
 */
@NullMarked
package dev.paceline.server.internal.console;

import org.jspecify.annotations.NullMarked;
