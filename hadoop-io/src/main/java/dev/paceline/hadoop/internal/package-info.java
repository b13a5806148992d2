/** Hadoop's file systems and formats, behind Paceline's interfaces. */
@NullMarked
package dev.paceline.hadoop.internal;

import org.jspecify.annotations.NullMarked;
