/** RDD programs to learn from. Each runs as it is from the root of the project. */
@NullMarked
package dev.paceline.examples;

import org.jspecify.annotations.NullMarked;
