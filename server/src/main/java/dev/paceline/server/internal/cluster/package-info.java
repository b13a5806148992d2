/**
 * Starts Spark's own standalone cluster on this machine. It names Spark's programs, and links none
 * of its classes.
 */
@NullMarked
package dev.paceline.server.internal.cluster;

import org.jspecify.annotations.NullMarked;
