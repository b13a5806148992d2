/**
 * Arrow IPC files and streams of any writer. The library describes their messages; buffers are read
 * here, as its vectors need a JVM flag.
 */
@NullMarked
package dev.paceline.formats.internal.arrow;

import org.jspecify.annotations.NullMarked;
