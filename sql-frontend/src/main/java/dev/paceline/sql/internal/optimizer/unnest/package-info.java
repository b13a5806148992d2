/** Turns correlated sub-queries into joins. */
@NullMarked
package dev.paceline.sql.internal.optimizer.unnest;

import org.jspecify.annotations.NullMarked;
