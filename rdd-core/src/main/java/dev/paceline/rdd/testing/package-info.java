/** Support for tests of RDD programs. It needs JUnit 5, which the rest of the module does not. */
@NullMarked
package dev.paceline.rdd.testing;

import org.jspecify.annotations.NullMarked;
