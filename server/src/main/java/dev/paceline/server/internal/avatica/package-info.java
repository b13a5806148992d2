/** Avatica's protocol, in protobuf and JSON, for its stock clients. */
@NullMarked
package dev.paceline.server.internal.avatica;

import org.jspecify.annotations.NullMarked;
