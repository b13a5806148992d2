/** What the definitions of functions share. */
@NullMarked
package dev.paceline.plan.internal.function.support;

import org.jspecify.annotations.NullMarked;
