/** The commands of {@code paceline}. */
@NullMarked
package dev.paceline.server.internal.cli;

import org.jspecify.annotations.NullMarked;
