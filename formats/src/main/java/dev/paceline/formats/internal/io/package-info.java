/** Low-level help with bytes: reading them eight at a time, and storing records as them. */
@NullMarked
package dev.paceline.formats.internal.io;

import org.jspecify.annotations.NullMarked;
