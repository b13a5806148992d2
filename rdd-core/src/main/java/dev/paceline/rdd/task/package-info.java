/** What code that runs inside a task sees, and how a job ends badly. */
@NullMarked
package dev.paceline.rdd.task;

import org.jspecify.annotations.NullMarked;
