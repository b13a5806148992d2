/** The CSV format: its options, the detection of a file's dialect and layout, and the scanner. */
@NullMarked
package dev.paceline.formats.internal.csv;

import org.jspecify.annotations.NullMarked;
