/** HTTP on Netty, handed to blocking handlers on threads of their own. */
@NullMarked
package dev.paceline.server.internal.http;

import org.jspecify.annotations.NullMarked;
