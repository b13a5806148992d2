/** RDDs from any of Hadoop's input formats, and to any of its output formats. */
@NullMarked
package dev.paceline.hadoop;

import org.jspecify.annotations.NullMarked;
