package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Converts values to the wider type that other rows of their column call for: whole numbers to
 * decimals, decimals to more places or to doubles, and dates to timestamps.
 */
public final class Widening {
  private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;
  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> power * 10).limit(DataType.MAX_LONG_PRECISION + 1).toArray();

  private Widening() {}

  /** Ten to a power from 0 to 18. */
  public static long powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }

  /** The double that is nearest to a decimal, as parsing its text would give. */
  public static double toDouble(long unscaled, int scale) {
    boolean bothExact =
        -MAX_EXACT_IN_DOUBLE <= unscaled
            && unscaled <= MAX_EXACT_IN_DOUBLE
            && scale < POWERS_OF_TEN.length;
    return bothExact
        ? (double) unscaled / (double) POWERS_OF_TEN[scale]
        : Double.parseDouble(unscaled + "E-" + scale);
  }

  /** Converts a column. One that holds only nulls converts to any type. */
  public static Column column(Column column, DataType from, DataType to) {
    if (from.equals(to)) {
      return column;
    }
    int length = column.length();
    if (column.nullCount() == length) {
      return Columns.nulls(to, length);
    }
    if (column instanceof IntegerColumn integers && !to.mayExceedLong()) {
      long[] values = new long[length];
      integers.read(0, length, values);
      if (to.isFloating()) {
        double[] doubles = new double[length];
        Arrays.setAll(doubles, row -> toDouble(values[row], from.scale()));
        return new DoubleColumn(doubles, length, column.validity());
      }
      long factor =
          to.isDecimal() ? powerOfTen(to.scale() - from.scale()) : JavaValues.MICROS_PER_DAY;
      Arrays.setAll(values, row -> values[row] * factor);
      return IntegerColumn.narrowest(values, length, column.validity());
    }
    ColumnBuilder builder = ColumnBuilder.of(to, length);
    for (int row = 0; row < length; row++) {
      Object value = JavaValues.get(column, from, row);
      JavaValues.append(builder, to, value == null ? null : value(value, to));
    }
    return builder.build();
  }

  public static ValueRange range(ValueRange range, DataType to) {
    return new ValueRange(value(range.min(), to), value(range.max(), to));
  }

  private static Object value(Object value, DataType to) {
    if (to.isDecimal()) {
      return (value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value)
          .setScale(to.scale());
    }
    if (to.equals(DataType.DOUBLE) && !(value instanceof Double)) {
      return Double.valueOf(value.toString());
    }
    return to.equals(DataType.TIMESTAMP) && value instanceof LocalDate date
        ? date.atStartOfDay()
        : value;
  }
}
