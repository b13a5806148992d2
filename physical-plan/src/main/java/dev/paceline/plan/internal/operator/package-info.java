/**
 * The operators that run inside one task: ordinary Java around the generated kernels. They know
 * nothing of RDDs.
 */
@NullMarked
package dev.paceline.plan.internal.operator;

import org.jspecify.annotations.NullMarked;
