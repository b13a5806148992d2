/** Writes files for others to read, all or nothing. */
@NullMarked
package dev.paceline.formats.internal.export;

import org.jspecify.annotations.NullMarked;
