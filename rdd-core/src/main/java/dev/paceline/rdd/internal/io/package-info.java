/** Elements to bytes and back, in memory and in scratch files. */
@NullMarked
package dev.paceline.rdd.internal.io;

import org.jspecify.annotations.NullMarked;
