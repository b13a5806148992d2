/** Writes the invented bike-share sample, at any size. */
@NullMarked
package dev.paceline.examples.sample;

import org.jspecify.annotations.NullMarked;
