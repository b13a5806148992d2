/** The ASOF join, which pairs each row with the nearest one in time. */
@NullMarked
package dev.paceline.plan.internal.asof;

import org.jspecify.annotations.NullMarked;
