/** Optional aids: the closure check, the progress bar and the reader of pool files. */
@NullMarked
package dev.paceline.rdd.internal.tools;

import org.jspecify.annotations.NullMarked;
