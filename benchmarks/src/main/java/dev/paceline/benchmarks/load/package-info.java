/** The first reading of CSV files, in several shapes. */
@NullMarked
package dev.paceline.benchmarks.load;

import org.jspecify.annotations.NullMarked;
