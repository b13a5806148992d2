/**
 * Optional aids: the closure check, the progress bar, the way to the monitor, and the reader of
 * pool files.
 */
@NullMarked
package dev.paceline.rdd.internal.tools;

import org.jspecify.annotations.NullMarked;
