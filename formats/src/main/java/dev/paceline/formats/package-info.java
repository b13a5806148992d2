/** The interface that a file format implements to be read and written as tables. */
@NullMarked
package dev.paceline.formats;

import org.jspecify.annotations.NullMarked;
