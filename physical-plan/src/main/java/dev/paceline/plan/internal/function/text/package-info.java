/** Functions of text. */
@NullMarked
package dev.paceline.plan.internal.function.text;

import org.jspecify.annotations.NullMarked;
