/** The races of short waits: a dashboard's queries, and a whole process for one query. */
@NullMarked
package dev.paceline.benchmarks.latency;

import org.jspecify.annotations.NullMarked;
