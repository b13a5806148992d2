package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of a statement's parameters, as the literals that take their places. */
final class Parameters {
  private Parameters() {}

  static int count(SqlText source) {
    String text = source.text();
    return (text.contains("?") || text.contains("$"))
        ? Token.countParameters(Lexer.tokens(source))
        : 0;
  }

  static List<Literal> bind(SqlText source, List<? extends @Nullable Object> values) {
    int wanted = count(source);
    if (values.size() != wanted) {
      throw new QueryException(
          ErrorCode.INVALID_PARAMETER,
          "The statement has %d parameters, but %d values were given."
              .formatted(wanted, values.size()));
    }
    List<Literal> literals = new ArrayList<>();
    for (Object value : values) {
      literals.add(
          value == null ? Literal.nullOf(DataType.NULL) : literal(value, literals.size() + 1));
    }
    return literals;
  }

  @SuppressWarnings("JavaPeriodGetDays") // The months are looked at too.
  private static Literal literal(Object given, int number) {
    Object value = given instanceof BigInteger whole ? new BigDecimal(whole) : given;
    if (value instanceof BigDecimal decimal) {
      return decimal(decimal);
    }
    if (value instanceof Period period && period.getDays() != 0) {
      if (period.toTotalMonths() != 0) {
        throw new QueryException(
            ErrorCode.INVALID_PARAMETER,
            "Parameter " + number + " has both months and days. Pass them apart.");
      }
      value = Duration.ofDays(period.getDays());
    }
    Class<?> javaClass = value.getClass();
    DataType type =
        JavaTypes.sqlType(javaClass)
            .orElseThrow(
                () ->
                    new QueryException(
                        ErrorCode.INVALID_PARAMETER,
                        "Parameter %d is a %s. Pass text, a number, a boolean, or a local date or time."
                            .formatted(number, javaClass.getName())));
    // A round trip through the stored form drops the nanoseconds that a column could not hold.
    return new Literal(
        type,
        type.storage() == DataType.Storage.INTEGRAL
            ? JavaValues.fromLong(type, JavaValues.toLong(type, value))
            : value);
  }

  /** As with a literal, a number of more than 38 digits becomes a DOUBLE. */
  private static Literal decimal(BigDecimal value) {
    long wholeDigits = Math.max(1L, (long) value.precision() - value.scale());
    int scale = Math.max(0, value.scale());
    return wholeDigits + scale > DataType.MAX_PRECISION
        ? Literal.of(value.doubleValue())
        : new Literal(DataType.decimal((int) wholeDigits + scale, scale), value.setScale(scale));
  }
}
