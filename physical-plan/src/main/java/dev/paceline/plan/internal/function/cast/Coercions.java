package dev.paceline.plan.internal.function.cast;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.support.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The implicit casts that bring operands to one type. They follow DuckDB: numbers widen, a date
 * becomes a timestamp, and quoted text takes the type of what it meets.
 */
public final class Coercions {
  private Coercions() {}

  /** The narrowest type to which both convert without being asked, if there is one. */
  public static Optional<DataType> commonType(DataType left, DataType right) {
    if (left.equals(right) || right.equals(DataType.NULL)) {
      return Optional.of(left);
    }
    if (left.equals(DataType.NULL)) {
      return Optional.of(right);
    }
    if (left.isNumeric() && right.isNumeric()) {
      return Optional.of(commonNumber(left, right));
    }
    if (left.equals(DataType.BOOLEAN) || right.equals(DataType.BOOLEAN)) {
      return Optional.of(left.equals(DataType.BOOLEAN) ? right : left).filter(DataType::isNumeric);
    }
    if (isMoment(left) && isMoment(right)) {
      return Optional.of(DataType.TIMESTAMP);
    }
    if (ListType.is(left) && ListType.is(right)) {
      return commonType(ListType.elementOf(left), ListType.elementOf(right)).map(ListType::of);
    }
    return isInterval(left) && isInterval(right)
        ? Optional.of(MixedInterval.TYPE)
        : Optional.empty();
  }

  /** As {@link #commonType}, for two numeric types. */
  public static DataType commonNumber(DataType left, DataType right) {
    if (left.isFloating() || right.isFloating()) {
      return left.equals(DataType.DOUBLE) || right.equals(DataType.DOUBLE)
          ? DataType.DOUBLE
          : DataType.REAL;
    }
    if (left.isInteger() && right.isInteger()) {
      return wholeDigits(left) >= wholeDigits(right) ? left : right;
    }
    return decimal(
        Math.max(wholeDigits(left), wholeDigits(right)), Math.max(left.scale(), right.scale()));
  }

  /**
   * Casts values to their common type.
   *
   * @param what names the construct in an error, such as "CASE"
   */
  public static List<Expression> unify(String what, List<Expression> values) {
    DataType type = commonType(what, values, false);
    return values.stream().map(value -> Casts.cast(value, type)).toList();
  }

  /**
   * Casts values only until they are stored alike. A column that needs no cast keeps the use of its
   * statistics, so a date is compared with a timestamp at midnight as a date.
   */
  public static List<Expression> comparable(String what, List<Expression> values) {
    List<Expression> dates = new ArrayList<>(values.size());
    boolean allDates = true;
    boolean anyInterval = false;
    for (Expression value : values) {
      Expression date = Casts.dateBehind(value).orElse(value);
      allDates &= date.type().equals(DataType.DATE) || isUntyped(date);
      anyInterval |= isInterval(value.type());
      dates.add(date);
    }
    List<Expression> compared = allDates ? dates : new ArrayList<>(values);
    if (anyInterval) {
      compared.replaceAll(Coercions::asInterval);
    }
    DataType common = commonType(what, compared, true);
    // Intervals compare by their length, in which a month has 30 days.
    DataType type =
        common.equals(DataType.NULL)
            ? DataType.VARCHAR
            : common.equals(MixedInterval.TYPE) ? DataType.INTERVAL_MICROS : common;
    compared.replaceAll(value -> storedAs(value, type));
    return compared;
  }

  /** Casts a value unless it is an exact number that is stored as the type would store it. */
  public static Expression storedAs(Expression value, DataType type) {
    DataType from = value.type();
    if (!from.isExactNumeric() || !type.isExactNumeric()) {
      return Casts.cast(value, type);
    }
    return from.scale() == type.scale()
        ? value
        : Casts.cast(value, decimal(wholeDigits(from), type.scale()));
  }

  private static DataType commonType(String what, List<Expression> values, boolean readsText) {
    DataType type = DataType.NULL;
    boolean anyText = false;
    for (Expression value : values) {
      if (isQuoted(value) || (readsText && value.type().equals(DataType.VARCHAR))) {
        anyText = true;
        continue;
      }
      DataType known = type;
      type = commonType(known, value.type()).orElseThrow(() -> cannotMix(what, known, value));
    }
    for (Expression value : values) {
      Optional<String> text = quotedText(value);
      if (type.isDecimal() && text.isPresent()) {
        type = holding(type, text.get().strip());
      }
    }
    return anyText && type.equals(DataType.NULL) ? DataType.VARCHAR : type;
  }

  /**
   * A file's decimals are only as wide as its values, which must not round or refuse a quoted one.
   */
  private static DataType holding(DataType type, String number) {
    if (!number.matches("[+-]?[0-9]{0,19}(\\.[0-9]{0,18})?")) {
      return type;
    }
    int point = number.contains(".") ? number.indexOf('.') : number.length();
    return commonNumber(type, decimal(point, Math.max(0, number.length() - point - 1)));
  }

  private static QueryException cannotMix(String what, DataType known, Expression other) {
    return Failures.mismatch(
        "%s cannot mix %s and %s. Cast one to the type of the other."
            .formatted(what, known, other.type()));
  }

  /** Whether a value is text that the statement itself gave, which may spell any type. */
  public static boolean isQuoted(Expression value) {
    return value.type().equals(DataType.VARCHAR)
        && (value instanceof Literal || value instanceof Parameter);
  }

  /** The text of a quoted constant. A packed constant is stored as text too, but is none. */
  public static Optional<String> quotedText(Expression value) {
    return isQuoted(value) && value instanceof Literal literal
        ? Optional.ofNullable((String) literal.value())
        : Optional.empty();
  }

  /** Reads a quoted constant as an interval, and leaves any other value as it is. */
  public static Expression asInterval(Expression value) {
    return quotedText(value).<Expression>map(Casts::interval).orElse(value);
  }

  public static boolean isUntyped(Expression value) {
    return value.type().equals(DataType.NULL);
  }

  public static boolean isMoment(DataType type) {
    return type.equals(DataType.DATE) || type.equals(DataType.TIMESTAMP);
  }

  public static boolean isInterval(DataType type) {
    return type.equals(DataType.INTERVAL_MONTHS)
        || type.equals(DataType.INTERVAL_MICROS)
        || type.equals(MixedInterval.TYPE);
  }

  /** Whether a type is an integer, or the wide decimal that stands for one in a sum of integers. */
  public static boolean isWhole(DataType type) {
    return type.isInteger() || (type.mayExceedLong() && type.scale() == 0);
  }

  /** The digits that an exact type may have before the point. */
  public static int wholeDigits(DataType type) {
    return switch (type.kind()) {
      case TINYINT -> 3;
      case SMALLINT -> 5;
      case INTEGER -> 10;
      case BIGINT -> 19;
      default -> type.precision() - type.scale();
    };
  }

  /** A decimal type with as many of the whole digits as fit beside the scale. */
  public static DataType decimal(int wholeDigits, int scale) {
    return DataType.decimal(
        Math.max(1, Math.min(DataType.MAX_PRECISION, wholeDigits + scale)), scale);
  }
}
