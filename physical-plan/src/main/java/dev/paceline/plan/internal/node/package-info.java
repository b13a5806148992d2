/** Physical plans: what to compute and by which method, as plain data. */
@NullMarked
package dev.paceline.plan.internal.node;

import org.jspecify.annotations.NullMarked;
