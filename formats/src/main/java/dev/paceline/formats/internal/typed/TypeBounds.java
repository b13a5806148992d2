package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.CalendarLimits;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import java.io.IOException;
import java.math.BigInteger;

/**
 * Holds a file's whole numbers to the range of their SQL type. Kernels rely on that range when they
 * choose narrow arrays and leave out overflow checks.
 */
public final class TypeBounds {
  private TypeBounds() {}

  /**
   * Returns the column.
   *
   * @throws IOException if it breaks the type that its own file declares
   * @throws UnsupportedOperationException for a date or time that only other systems can store
   */
  public static Column require(DataType type, Column column) throws IOException {
    boolean fits =
        switch (type.kind()) {
          case TINYINT -> isWithin(column, Byte.MIN_VALUE, Byte.MAX_VALUE);
          case SMALLINT -> isWithin(column, Short.MIN_VALUE, Short.MAX_VALUE);
          case DECIMAL -> type.mayExceedLong() || hasAtMostDigits(column, type.precision());
          case DATE -> isWithin(column, CalendarLimits.MIN_DAY, CalendarLimits.MAX_DAY);
          case TIME -> isWithin(column, 0, JavaValues.MICROS_PER_DAY - 1);
          case TIMESTAMP -> isWithin(column, CalendarLimits.MIN_MICROS, CalendarLimits.MAX_MICROS);
          default -> true;
        };
    if (fits) {
      return column;
    }
    if (type.isNumeric()) {
      throw new IOException("it has a value outside the range of " + type);
    }
    throw new UnsupportedOperationException(
        "it has a value that a %s cannot hold, such as %s. Leave the column out, or write it as text"
            .formatted(type, type.equals(DataType.TIME) ? "24:00" : "infinity or a year BC"));
  }

  private static boolean hasAtMostDigits(Column column, int digits) {
    long most = BigInteger.TEN.pow(digits).longValue() - 1;
    return isWithin(column, -most, most);
  }

  private static boolean isWithin(Column column, long least, long most) {
    if (!(column instanceof IntegerColumn values)) {
      return false;
    }
    long widest = Long.MAX_VALUE >> (Long.SIZE - Byte.SIZE * values.width());
    if (least <= ~widest && widest <= most) {
      return true;
    }
    for (int row = 0; row < values.length(); row++) {
      long value = values.getLong(row);
      if ((value < least || value > most) && !values.isNull(row)) {
        return false;
      }
    }
    return true;
  }
}
