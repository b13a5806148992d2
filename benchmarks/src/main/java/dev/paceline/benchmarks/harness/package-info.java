/** What every race needs: folders, clocks, averages, reports and child processes. */
@NullMarked
package dev.paceline.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
