/** Functions that stand for tables. */
@NullMarked
package dev.paceline.plan.internal.function.table;

import org.jspecify.annotations.NullMarked;
