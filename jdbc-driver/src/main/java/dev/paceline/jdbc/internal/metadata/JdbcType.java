package dev.paceline.jdbc.internal.metadata;

import dev.paceline.columnar.internal.DataType;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;

/**
 * How JDBC describes one of our types.
 *
 * @param id one of {@link Types}
 * @param javaClass what {@code getObject} gives
 */
public record JdbcType(
    int id, String name, int precision, int scale, int displaySize, Class<?> javaClass) {
  private static final int FRACTION_DIGITS = 6;

  /** Text has no declared length. */
  private static final int UNLIMITED = Integer.MAX_VALUE;

  /** Tools size their buffers and grids by this, so it is a plausible width, not a bound. */
  private static final int TEXT_DISPLAY_SIZE = 255;

  /** Intervals are described as text, since tools refuse OTHER and JDBC has nothing nearer. */
  public static JdbcType of(DataType type) {
    String name = type.toString();
    return switch (type.kind()) {
      case NULL -> new JdbcType(Types.NULL, name, 0, 0, 4, Object.class);
      case BOOLEAN -> new JdbcType(Types.BOOLEAN, name, 1, 0, 5, Boolean.class);
      case TINYINT -> new JdbcType(Types.TINYINT, name, 3, 0, 4, Byte.class);
      case SMALLINT -> new JdbcType(Types.SMALLINT, name, 5, 0, 6, Short.class);
      case INTEGER -> new JdbcType(Types.INTEGER, name, 10, 0, 11, Integer.class);
      case BIGINT -> new JdbcType(Types.BIGINT, name, 19, 0, 20, Long.class);
      case DECIMAL ->
          new JdbcType(
              Types.DECIMAL,
              "DECIMAL",
              type.precision(),
              type.scale(),
              type.precision() + 3,
              BigDecimal.class);
      case REAL -> new JdbcType(Types.REAL, name, 7, 0, 15, Float.class);
      case DOUBLE -> new JdbcType(Types.DOUBLE, name, 15, 0, 24, Double.class);
      case VARCHAR ->
          new JdbcType(Types.VARCHAR, name, UNLIMITED, 0, TEXT_DISPLAY_SIZE, String.class);
      case DATE -> new JdbcType(Types.DATE, name, 10, 0, 10, Date.class);
      case TIME -> new JdbcType(Types.TIME, name, 15, FRACTION_DIGITS, 15, Time.class);
      case TIMESTAMP ->
          new JdbcType(Types.TIMESTAMP, name, 26, FRACTION_DIGITS, 26, Timestamp.class);
      case INTERVAL_MONTHS, INTERVAL_MICROS ->
          new JdbcType(Types.VARCHAR, name, 40, 0, 40, String.class);
    };
  }

  public boolean isSigned() {
    return Number.class.isAssignableFrom(javaClass);
  }
}
