/** Turns a table's definition into a current snapshot, parsing only the files that changed. */
@NullMarked
package dev.paceline.formats.internal.load;

import org.jspecify.annotations.NullMarked;
