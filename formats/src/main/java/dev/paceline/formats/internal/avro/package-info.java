/** Avro container files, with Avro's own schema parser and decoder. */
@NullMarked
package dev.paceline.formats.internal.avro;

import org.jspecify.annotations.NullMarked;
