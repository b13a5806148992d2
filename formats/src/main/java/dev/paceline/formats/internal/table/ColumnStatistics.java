package dev.paceline.formats.internal.table;

import java.util.Optional;

/**
 * What is known of one column from all of its rows.
 *
 * @param nullCount exact
 * @param distinctCount an estimate, not counting null
 * @param unique true only if it is certain that no present value repeats
 * @param ascending true only if it is certain that there is no null and no value is below the one
 *     before it
 * @param range empty if no value is present; exact, except for texts of over 1,024 characters
 * @param bytesPerRow the heap that the column takes, on average
 */
public record ColumnStatistics(
    long nullCount,
    long distinctCount,
    boolean unique,
    boolean ascending,
    Optional<ValueRange> range,
    double bytesPerRow) {}
