/** The server's side of our own driver's protocol, in which results stream as Arrow. */
@NullMarked
package dev.paceline.server.internal.arrow;

import org.jspecify.annotations.NullMarked;
