/** A session on a server, reached over HTTP. */
@NullMarked
package dev.paceline.jdbc.internal.remote;

import org.jspecify.annotations.NullMarked;
