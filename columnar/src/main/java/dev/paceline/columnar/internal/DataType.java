package dev.paceline.columnar.internal;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A SQL type. Precision and scale are zero for all kinds but DECIMAL.
 *
 * <p>A type says what values mean; how they are laid out is up to each {@link Column}.
 *
 * @param packing present for a type whose values are packed into a VARCHAR
 */
public record DataType(Kind kind, int precision, int scale, @Nullable Packing packing)
    implements Serializable {
  public static final int MAX_PRECISION = 38;

  /** The most decimal digits that always fit in a long. */
  public static final int MAX_LONG_PRECISION = 18;

  public static final DataType NULL = of(Kind.NULL);
  public static final DataType BOOLEAN = of(Kind.BOOLEAN);
  public static final DataType TINYINT = of(Kind.TINYINT);
  public static final DataType SMALLINT = of(Kind.SMALLINT);
  public static final DataType INTEGER = of(Kind.INTEGER);
  public static final DataType BIGINT = of(Kind.BIGINT);
  public static final DataType REAL = of(Kind.REAL);
  public static final DataType DOUBLE = of(Kind.DOUBLE);
  public static final DataType VARCHAR = of(Kind.VARCHAR);
  public static final DataType DATE = of(Kind.DATE);
  public static final DataType TIME = of(Kind.TIME);
  public static final DataType TIMESTAMP = of(Kind.TIMESTAMP);
  public static final DataType INTERVAL_MONTHS = of(Kind.INTERVAL_MONTHS);
  public static final DataType INTERVAL_MICROS = of(Kind.INTERVAL_MICROS);

  /** The kinds of type, each with what its stored values count. */
  public enum Kind {
    /** The type of a bare NULL. */
    NULL,
    /** 0 or 1. */
    BOOLEAN,
    TINYINT,
    SMALLINT,
    INTEGER,
    BIGINT,
    /** The value times ten to the power of the scale. */
    DECIMAL,
    /** A double that a float can hold exactly. */
    REAL,
    DOUBLE,
    /** Valid UTF-8. */
    VARCHAR,
    /** Days since 1970-01-01. */
    DATE,
    /** Microseconds since midnight. */
    TIME,
    /** Microseconds since 1970-01-01 00:00 on a wall clock, with no zone. */
    TIMESTAMP,
    INTERVAL_MONTHS,
    INTERVAL_MICROS
  }

  /**
   * Names a type that only functions can look into, such as a list. To operators its values are
   * texts that sort as the values do. It never leaves a query, so no file or client meets one.
   */
  public interface Packing extends Serializable {
    String sqlName();
  }

  /** The families of column that hold values. */
  public enum Storage {
    /** An {@link IntegerColumn}, or a {@link WideColumn} if the type {@link #mayExceedLong}. */
    INTEGRAL,
    /** A {@link DoubleColumn}. */
    FLOATING,
    /** A {@link TextColumn} or a {@link DictionaryColumn}. */
    TEXT
  }

  public DataType {
    boolean valid =
        kind == Kind.DECIMAL
            ? precision >= 1 && precision <= MAX_PRECISION && scale >= 0 && scale <= precision
            : precision == 0 && scale == 0;
    if (!valid) {
      throw new IllegalArgumentException(
          "No such type: %s(%d,%d)".formatted(kind, precision, scale));
    }
  }

  public DataType(Kind kind, int precision, int scale) {
    this(kind, precision, scale, null);
  }

  public static DataType packed(Packing packing) {
    return new DataType(Kind.VARCHAR, 0, 0, packing);
  }

  public static DataType of(Kind kind) {
    return new DataType(kind, 0, 0);
  }

  public static DataType decimal(int precision, int scale) {
    return new DataType(Kind.DECIMAL, precision, scale);
  }

  public Storage storage() {
    return switch (kind) {
      case REAL, DOUBLE -> Storage.FLOATING;
      case VARCHAR -> Storage.TEXT;
      default -> Storage.INTEGRAL;
    };
  }

  public boolean isInteger() {
    return kind == Kind.TINYINT
        || kind == Kind.SMALLINT
        || kind == Kind.INTEGER
        || kind == Kind.BIGINT;
  }

  public boolean isDecimal() {
    return kind == Kind.DECIMAL;
  }

  public boolean isExactNumeric() {
    return isInteger() || isDecimal();
  }

  public boolean isFloating() {
    return storage() == Storage.FLOATING;
  }

  public boolean isNumeric() {
    return isExactNumeric() || isFloating();
  }

  public boolean mayExceedLong() {
    return precision > MAX_LONG_PRECISION;
  }

  /** The type as SQL spells it. */
  @Override
  public String toString() {
    return switch (kind) {
      case DECIMAL -> "DECIMAL(" + precision + "," + scale + ")";
      case INTERVAL_MONTHS -> "INTERVAL YEAR TO MONTH";
      case INTERVAL_MICROS -> "INTERVAL DAY TO SECOND";
      default -> packing == null ? kind.name() : packing.sqlName();
    };
  }
}
