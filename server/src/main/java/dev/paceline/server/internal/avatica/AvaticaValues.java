package dev.paceline.server.internal.avatica;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.values.ParameterValues;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/**
 * Converts values to and from Avatica's forms, in which times count milliseconds of a wall clock.
 */
final class AvaticaValues {
  /** JSON has no infinity, but a number this large reads as one. */
  private static final BigDecimal BEYOND_DOUBLES = new BigDecimal("1E+999");

  private AvaticaValues() {}

  static @Nullable Object forFrame(Column column, Field field, int row, Encoding encoding) {
    if (column.isNull(row)) {
      return null;
    }
    DataType type = field.type();
    return switch (type.kind()) {
      case DATE -> Integer.valueOf((int) stored(column, row));
      case TIME -> Integer.valueOf((int) (stored(column, row) / 1000));
      case TIMESTAMP -> Long.valueOf(Math.floorDiv(stored(column, row), 1000));
      case INTERVAL_MONTHS, INTERVAL_MICROS ->
          ValueText.format(JavaValues.fromLong(type, stored(column, row)));
      case REAL, DOUBLE -> {
        double value = ((DoubleColumn) column).getDouble(row);
        yield encoding == Encoding.JSON && !Double.isFinite(value)
            ? forJson(value, field)
            : JavaValues.get(column, type, row);
      }
      default -> JavaValues.get(column, type, row);
    };
  }

  /** A null element is a parameter that was never set, which is not the same as a null value. */
  static List<@Nullable Object> parameters(@Nullable List<@Nullable TypedValue> values) {
    List<@Nullable Object> parameters = new ArrayList<>();
    for (TypedValue value : values == null ? List.<TypedValue>of() : values) {
      if (value == null) {
        throw new QueryException(
            ErrorCode.INVALID_PARAMETER,
            "Parameter "
                + (parameters.size() + 1)
                + " has no value. Set it, with setNull if it is null.");
      }
      parameters.add(value.value == null ? null : parameter(value));
    }
    return parameters;
  }

  private static Object parameter(TypedValue value) {
    return switch (value.type) {
      case JAVA_SQL_DATE -> LocalDate.ofEpochDay(((Number) value.value).longValue());
      case JAVA_SQL_TIME -> dateTime(value).toLocalTime();
      case JAVA_SQL_TIMESTAMP, JAVA_UTIL_DATE -> dateTime(value);
      case BYTE_STRING, ARRAY ->
          throw new QueryException(
              ErrorCode.NOT_SUPPORTED, "Paceline does not support binary or array parameters.");
      default -> ParameterValues.of(value.value);
    };
  }

  private static LocalDateTime dateTime(TypedValue millis) {
    return LocalDateTime.ofInstant(
        Instant.ofEpochMilli(((Number) millis.value).longValue()), ZoneOffset.UTC);
  }

  private static BigDecimal forJson(double value, Field field) {
    if (Double.isNaN(value)) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "Column \"%s\" holds NaN, which JSON cannot carry. Add ;serialization=protobuf to the URL."
              .formatted(field.name()));
    }
    return value > 0 ? BEYOND_DOUBLES : BEYOND_DOUBLES.negate();
  }

  private static long stored(Column column, int row) {
    return ((IntegerColumn) column).getLong(row);
  }
}
