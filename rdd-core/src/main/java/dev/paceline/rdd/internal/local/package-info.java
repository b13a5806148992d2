/** The backend that runs jobs on the threads of this JVM. */
@NullMarked
package dev.paceline.rdd.internal.local;

import org.jspecify.annotations.NullMarked;
