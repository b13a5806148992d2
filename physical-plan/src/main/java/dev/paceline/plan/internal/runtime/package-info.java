/** The plain Java that generated code and SQL functions work with. */
@NullMarked
package dev.paceline.plan.internal.runtime;

import org.jspecify.annotations.NullMarked;
