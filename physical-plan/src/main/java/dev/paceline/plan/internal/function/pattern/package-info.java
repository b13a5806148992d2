/** Searching UTF-8 bytes for substrings, LIKE patterns and regular expressions. */
@NullMarked
package dev.paceline.plan.internal.function.pattern;

import org.jspecify.annotations.NullMarked;
