/**
 * Serializable function types whose methods may throw checked exceptions, and their view of a pair.
 */
@NullMarked
package dev.paceline.rdd.function;

import org.jspecify.annotations.NullMarked;
