/**
 * Batches as Arrow IPC streams and files, read and written on the heap so that no JVM flag is
 * needed.
 *
 * <p>What is written follows version 5 of the format, and any Arrow library reads it. Reading
 * covers what is written here: no compression, nested types or dictionary deltas, and a stream must
 * have its end mark, so that one cut short is noticed. Users' Arrow files are read by {@code
 * formats}.
 */
@NullMarked
package dev.paceline.columnar.internal.ipc;

import org.jspecify.annotations.NullMarked;
