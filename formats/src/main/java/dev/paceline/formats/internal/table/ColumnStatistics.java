package dev.paceline.formats.internal.table;

import java.util.Optional;

/**
 * What is known of one column: from all of its rows, or else from what its files say of it.
 *
 * @param nullCount zero only if it is certain that there is no null
 * @param distinctCount an estimate, not counting null
 * @param unique true only if it is certain that no present value repeats
 * @param ascending true only if it is certain that there is no null and no value is below the one
 *     before it
 * @param range bounds on the values that need not be tight; empty if none are known
 * @param bytesPerRow the heap that the column takes, on average
 */
public record ColumnStatistics(
    long nullCount,
    long distinctCount,
    boolean unique,
    boolean ascending,
    Optional<ValueRange> range,
    double bytesPerRow) {}
