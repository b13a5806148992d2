/** Results and progress as text, for people and for pipes. */
@NullMarked
package dev.paceline.server.internal.output;

import org.jspecify.annotations.NullMarked;
