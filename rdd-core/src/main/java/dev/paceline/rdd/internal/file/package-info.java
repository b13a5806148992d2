/** Users' files as sources, and folders of part files as results. */
@NullMarked
package dev.paceline.rdd.internal.file;

import org.jspecify.annotations.NullMarked;
