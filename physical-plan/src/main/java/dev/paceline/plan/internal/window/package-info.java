/** Window functions and their frames, and the operator that computes them. */
@NullMarked
package dev.paceline.plan.internal.window;

import org.jspecify.annotations.NullMarked;
