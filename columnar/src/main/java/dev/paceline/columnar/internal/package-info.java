/** Types, immutable columns of primitive arrays, and batches of them. */
@NullMarked
package dev.paceline.columnar.internal;

import org.jspecify.annotations.NullMarked;
