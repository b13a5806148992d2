/** Decides whether two engines gave the same answer to a query. */
@NullMarked
package dev.paceline.benchmarks.answer;

import org.jspecify.annotations.NullMarked;
