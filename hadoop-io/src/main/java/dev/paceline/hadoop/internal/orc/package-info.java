/** ORC files, with ORC's own reader and writer. */
@NullMarked
package dev.paceline.hadoop.internal.orc;

import org.jspecify.annotations.NullMarked;
