/** Turns an optimised logical plan into a physical one. */
@NullMarked
package dev.paceline.sql.internal.optimizer.physical;

import org.jspecify.annotations.NullMarked;
