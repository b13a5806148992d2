package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.util.Map;
import java.util.Optional;

/** The SQL type that goes with each Java class, for parameters, records and users' functions. */
public final class JavaTypes {
  /** A class says nothing of scale, so this has room for money and for most measurements. */
  private static final DataType ANY_DECIMAL = DataType.decimal(DataType.MAX_PRECISION, 10);

  private static final Map<Class<?>, DataType> TYPES =
      Map.ofEntries(
          Map.entry(Boolean.class, DataType.BOOLEAN),
          Map.entry(Byte.class, DataType.TINYINT),
          Map.entry(Short.class, DataType.SMALLINT),
          Map.entry(Integer.class, DataType.INTEGER),
          Map.entry(Long.class, DataType.BIGINT),
          Map.entry(BigDecimal.class, ANY_DECIMAL),
          Map.entry(Float.class, DataType.REAL),
          Map.entry(Double.class, DataType.DOUBLE),
          Map.entry(String.class, DataType.VARCHAR),
          Map.entry(LocalDate.class, DataType.DATE),
          Map.entry(LocalTime.class, DataType.TIME),
          Map.entry(LocalDateTime.class, DataType.TIMESTAMP),
          Map.entry(Period.class, DataType.INTERVAL_MONTHS),
          Map.entry(Duration.class, DataType.INTERVAL_MICROS));

  private JavaTypes() {}

  /** A primitive counts as its box. */
  public static Optional<DataType> sqlType(Class<?> javaClass) {
    return Optional.ofNullable(TYPES.get(boxed(javaClass)));
  }

  public static DataType required(Class<?> javaClass) {
    return sqlType(javaClass)
        .orElseThrow(
            () ->
                new QueryException(
                    ErrorCode.NOT_SUPPORTED,
                    javaClass.getSimpleName()
                        + " has no SQL type. Use text, a number, a boolean, or a local date or"
                        + " time."));
  }

  public static <T> Class<T> boxed(Class<T> javaClass) {
    return javaClass.isPrimitive()
        ? com.google.common.primitives.Primitives.wrap(javaClass)
        : javaClass;
  }
}
