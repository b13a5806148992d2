/**
 * Turns a physical plan into RDDs of batches: fuses operators into pipelines, and puts exchanges
 * between them.
 */
@NullMarked
package dev.paceline.plan.internal.lower;

import org.jspecify.annotations.NullMarked;
