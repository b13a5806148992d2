package dev.paceline.jdbc.internal.values;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.ValueText;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column of a result, batch after batch, for one thread. The common getters go straight
 * to the arrays, and all others through {@link Conversions}. No method may be asked for a null.
 */
public final class ColumnReader {
  /** Results repeat few days many times, and each costs a calendar's work. */
  private static final int REMEMBERED_DAYS = 4096;

  private final DataType type;
  private final Class<?> objectClass;
  private Column column;
  private @Nullable IntegerColumn integers;

  /** The entries of the batch's dictionary that have been asked for, if it has one. */
  private @Nullable String[] entries = new String[0];

  private @Nullable Day[] days = new Day[0];

  private record Day(long epochDay, String text, long millis) {}

  /**
   * Starts with no rows.
   *
   * @param objectClass what {@link #getObject} gives
   */
  public ColumnReader(DataType type, Class<?> objectClass) {
    this.type = type;
    this.objectClass = objectClass;
    this.column = Columns.nulls(type, 0);
  }

  public void moveTo(Column next) {
    // A dictionary that is far larger than the batch would save less than its table costs.
    boolean remember =
        next instanceof DictionaryColumn encoded && encoded.dictionary().length() <= next.length();
    entries = new String[remember ? ((DictionaryColumn) next).dictionary().length() : 0];
    column = next;
    integers = next instanceof IntegerColumn whole ? whole : null;
  }

  public boolean isNull(int row) {
    return column.isNull(row);
  }

  public long getLong(int row) {
    return integers != null && type.isInteger() ? integers.getLong(row) : get(row, Long.class);
  }

  public int getInt(int row) {
    if (integers != null && type.isInteger()) {
      long value = integers.getLong(row);
      if (value == (int) value) {
        return (int) value;
      }
    }
    return get(row, Integer.class);
  }

  public double getDouble(int row) {
    if (column instanceof DoubleColumn doubles) {
      return doubles.getDouble(row);
    }
    if (integers != null && type.isExactNumeric()) {
      long digits = integers.getLong(row);
      // While a double holds both exactly, their quotient is the nearest double to the decimal.
      if (-(1L << 53) < digits && digits < 1L << 53 && type.scale() <= 22) {
        return digits / Math.pow(10, type.scale());
      }
    }
    return get(row, Double.class);
  }

  public BigDecimal getDecimal(int row) {
    return integers != null && type.isExactNumeric()
        ? BigDecimal.valueOf(integers.getLong(row), type.scale())
        : get(row, BigDecimal.class);
  }

  public String getString(int row) {
    if (column instanceof TextColumn text) {
      return text.getString(row);
    }
    if (entries.length > 0 && column instanceof DictionaryColumn encoded) {
      int code = encoded.code(row);
      String entry = entries[code];
      if (entry == null) {
        entry = encoded.dictionary().getString(code);
        entries[code] = entry;
      }
      return entry;
    }
    if (integers != null && type.isInteger()) {
      return Long.toString(integers.getLong(row));
    }
    return integers != null && type.kind() == DataType.Kind.DATE
        ? day(integers.getLong(row)).text()
        : ValueText.format(value(row));
  }

  public java.sql.Date getDate(int row) {
    return integers != null && type.kind() == DataType.Kind.DATE
        ? new java.sql.Date(day(integers.getLong(row)).millis())
        : get(row, java.sql.Date.class);
  }

  public Object getObject(int row) {
    return switch (type.kind()) {
      case VARCHAR -> getString(row);
      case DATE -> getDate(row);
      case TIME, TIMESTAMP, INTERVAL_MONTHS, INTERVAL_MICROS -> get(row, objectClass);
      default -> value(row);
    };
  }

  public <T> T get(int row, Class<T> wanted) {
    return Conversions.convert(value(row), wanted);
  }

  private Object value(int row) {
    return requireNonNull(JavaValues.get(column, type, row));
  }

  @SuppressWarnings("JavaUtilDate")
  private Day day(long epochDay) {
    if (days.length == 0) {
      days = new Day[REMEMBERED_DAYS];
    }
    int slot = (int) epochDay & (REMEMBERED_DAYS - 1);
    Day day = days[slot];
    if (day == null || day.epochDay() != epochDay) {
      LocalDate date = LocalDate.ofEpochDay(epochDay);
      day = new Day(epochDay, ValueText.format(date), WallClock.toDate(date, null).getTime());
      days[slot] = day;
    }
    return day;
  }
}
