/**
 * Compiles expressions into loops over vectors, specialised to how the columns at hand are encoded.
 */
@NullMarked
package dev.paceline.plan.internal.kernel;

import org.jspecify.annotations.NullMarked;
