/** Serializable function types whose methods may throw checked exceptions. */
@NullMarked
package dev.paceline.rdd.function;

import org.jspecify.annotations.NullMarked;
