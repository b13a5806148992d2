/**
 * Parquet files. The library reads and writes their metadata; pages are decoded here, straight into
 * columns, as its own readers need Hadoop and native codecs and hand over one value at a time.
 */
@NullMarked
package dev.paceline.formats.internal.parquet;

import org.jspecify.annotations.NullMarked;
