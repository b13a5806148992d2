package dev.paceline.sql.internal.optimizer.cost;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.ValueRange;
import java.util.Optional;

/**
 * What a column is thought to hold.
 *
 * @param distinct how many different values
 * @param domain how many values those are drawn from: conditions on other columns take a sample of
 *     the values, and leave this as it is
 * @param tableRows the rows of the table that the column comes from
 * @param low with {@code high}, bounds on the values; NaN where there are none
 * @param bytes the size of one value
 */
public record ColumnEstimate(
    double distinct,
    double domain,
    double tableRows,
    double nullFraction,
    double low,
    double high,
    double bytes) {

  private static final double TEXT_BYTES = 24;

  public ColumnEstimate {
    distinct = Math.max(1, distinct);
    domain = Math.max(distinct, domain);
  }

  static ColumnEstimate of(ColumnStatistics statistics, DataType type, double rows) {
    Optional<ValueRange> range = statistics.range();
    return new ColumnEstimate(
        statistics.unique() ? rows - statistics.nullCount() : (double) statistics.distinctCount(),
        0,
        rows,
        statistics.nullCount() / rows,
        range.isPresent() ? position(type, range.get().min()) : Double.NaN,
        range.isPresent() ? position(type, range.get().max()) : Double.NaN,
        statistics.bytesPerRow());
  }

  /** A column of which only the number of values is known. */
  static ColumnEstimate of(DataType type, double distinct, double tableRows) {
    double bytes = type.storage() == DataType.Storage.TEXT ? TEXT_BYTES : Long.BYTES;
    double values = type.equals(DataType.BOOLEAN) ? Math.min(2, distinct) : distinct;
    return new ColumnEstimate(values, values, tableRows, 0, Double.NaN, Double.NaN, bytes);
  }

  /** Where a value lies on the scale of {@link #low} and {@link #high}. NaN for text. */
  static double position(DataType type, Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    return value instanceof String ? Double.NaN : (double) JavaValues.toLong(type, value);
  }

  /** The fraction of pairs of rows in which this column equals another. */
  public double equalFraction(ColumnEstimate other) {
    return (1 - nullFraction) * (1 - other.nullFraction) / sharedDomain(other);
  }

  /** The values of the column that has fewer are taken to be among those of the other. */
  double sharedDomain(ColumnEstimate other) {
    return Math.max(Math.min(domain, other.domain), Math.max(distinct, other.distinct));
  }

  /** The column after a random choice of its rows. */
  ColumnEstimate sampled(double rowsBefore, double rowsAfter) {
    if (rowsAfter >= rowsBefore) {
      return this;
    }
    double missed = Math.pow(1 - rowsAfter / rowsBefore, Math.max(1, rowsBefore / distinct));
    return new ColumnEstimate(
        Math.min(rowsAfter, distinct * (1 - missed)),
        domain,
        tableRows,
        nullFraction,
        low,
        high,
        bytes);
  }

  /** The column after a condition on it that keeps a fraction of its values, within new bounds. */
  ColumnEstimate narrowed(double fraction, double newLow, double newHigh) {
    return new ColumnEstimate(
        distinct * fraction, domain * fraction, tableRows, 0, newLow, newHigh, bytes);
  }
}
