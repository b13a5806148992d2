/** The functions that make lists and read them. */
@NullMarked
package dev.paceline.plan.internal.function.list;

import org.jspecify.annotations.NullMarked;
