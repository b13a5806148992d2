/**
 * Batches as Arrow IPC streams and files, read and written on the heap so that no JVM flag is
 * needed.
 */
@NullMarked
package dev.paceline.columnar.internal.ipc;

import org.jspecify.annotations.NullMarked;
