package dev.paceline.plan.internal.function.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.runtime.Text;

/** The errors that many functions raise. */
public final class Failures {
  private static final int MAX_QUOTED_CHARACTERS = 80;

  private Failures() {}

  public static QueryException invalid(String message) {
    return new QueryException(ErrorCode.INVALID_ARGUMENT, message);
  }

  public static QueryException mismatch(String message) {
    return new QueryException(ErrorCode.TYPE_MISMATCH, message);
  }

  public static QueryException outOfRange(String function, DataType type) {
    return new QueryException(
        ErrorCode.OUT_OF_RANGE, "The result of " + function + " is out of range for " + type + ".");
  }

  public static QueryException divisionByZero() {
    return new QueryException(
        ErrorCode.DIVISION_BY_ZERO,
        "Division by zero. Write nullif(divisor, 0) to get NULL for such rows.");
  }

  /** A value in quotes, cut short if it is long. */
  public static String quote(Text value) {
    int end = Utf8.skip(value, value.start(), MAX_QUOTED_CHARACTERS);
    String shown = new String(value.bytes(), value.start(), end - value.start(), UTF_8);
    return "'" + shown + (end < value.end() ? "...'" : "'");
  }
}
