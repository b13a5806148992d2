/**
 * What running on a cluster needs apart from the cluster itself: masters, loading the backend, and
 * lineages cut into pieces that can travel.
 */
@NullMarked
package dev.paceline.rdd.internal.remote;

import org.jspecify.annotations.NullMarked;
