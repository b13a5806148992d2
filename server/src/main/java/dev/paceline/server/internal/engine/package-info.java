/** The driver's service, over an engine in this process. */
@NullMarked
package dev.paceline.server.internal.engine;

import org.jspecify.annotations.NullMarked;
