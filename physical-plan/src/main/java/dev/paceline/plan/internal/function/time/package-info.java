/** Functions of dates, times and intervals. */
@NullMarked
package dev.paceline.plan.internal.function.time;

import org.jspecify.annotations.NullMarked;
