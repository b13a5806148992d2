/** Rewrites of logical plans that keep their results. */
@NullMarked
package dev.paceline.sql.internal.optimizer.rewrite;

import org.jspecify.annotations.NullMarked;
