/** The functions that reach into JSON text, which is how nested values appear. */
@NullMarked
package dev.paceline.plan.internal.function.json;

import org.jspecify.annotations.NullMarked;
