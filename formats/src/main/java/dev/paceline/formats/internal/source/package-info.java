/** Finding data files, noticing when they change, and getting at their bytes. */
@NullMarked
package dev.paceline.formats.internal.source;

import org.jspecify.annotations.NullMarked;
