/** What operators need to stay within the memory budget: claims on it, and rows in spill files. */
@NullMarked
package dev.paceline.plan.internal.spill;

import org.jspecify.annotations.NullMarked;
