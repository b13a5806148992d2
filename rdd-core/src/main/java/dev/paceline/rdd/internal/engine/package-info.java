/** The RDD primitives as the SQL engine uses them. */
@NullMarked
package dev.paceline.rdd.internal.engine;

import org.jspecify.annotations.NullMarked;
