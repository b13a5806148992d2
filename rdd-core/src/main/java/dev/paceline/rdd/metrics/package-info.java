/** Measurements of jobs, stages, tasks and storage, and the listeners that receive them. */
@NullMarked
package dev.paceline.rdd.metrics;

import org.jspecify.annotations.NullMarked;
