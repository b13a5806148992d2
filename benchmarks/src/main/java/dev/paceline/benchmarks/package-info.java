/** The command that starts every race. */
@NullMarked
package dev.paceline.benchmarks;

import org.jspecify.annotations.NullMarked;
