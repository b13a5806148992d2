/** Where parsed columns are kept: in memory under the budget, and on disk as Arrow files. */
@NullMarked
package dev.paceline.formats.internal.cache;

import org.jspecify.annotations.NullMarked;
