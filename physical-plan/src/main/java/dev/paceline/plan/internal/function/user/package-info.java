/** Calls of scalar functions and aggregates that users write in Java. */
@NullMarked
package dev.paceline.plan.internal.function.user;

import org.jspecify.annotations.NullMarked;
