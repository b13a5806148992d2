/** Rewrites that make aggregates cheaper. */
@NullMarked
package dev.paceline.sql.internal.optimizer.aggregate;

import org.jspecify.annotations.NullMarked;
