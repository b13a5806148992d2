/** ORC files, with ORC's own reader. */
@NullMarked
package dev.paceline.hadoop.internal.orc;

import org.jspecify.annotations.NullMarked;
