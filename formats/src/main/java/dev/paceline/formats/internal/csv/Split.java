package dev.paceline.formats.internal.csv;

import java.io.Serializable;

/**
 * The rows of a file that start in a range of offsets.
 *
 * @param aligned whether a row is known to start at {@code from}
 */
public record Split(long from, long before, boolean aligned) implements Serializable {}
