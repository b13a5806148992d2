/** The memory budget, and estimates of what objects take from it. */
@NullMarked
package dev.paceline.rdd.internal.memory;

import org.jspecify.annotations.NullMarked;
