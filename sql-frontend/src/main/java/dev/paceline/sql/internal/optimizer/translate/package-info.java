/** Translates Calcite's plans and expressions into the optimizer's own. */
@NullMarked
package dev.paceline.sql.internal.optimizer.translate;

import org.jspecify.annotations.NullMarked;
