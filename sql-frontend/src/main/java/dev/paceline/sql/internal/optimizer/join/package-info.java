/** Chooses the order of joins and the side of each that is built. */
@NullMarked
package dev.paceline.sql.internal.optimizer.join;

import org.jspecify.annotations.NullMarked;
