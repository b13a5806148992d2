/** The Gregorian calendar on day and microsecond counts, without objects. */
@NullMarked
package dev.paceline.plan.internal.function.calendar;

import org.jspecify.annotations.NullMarked;
