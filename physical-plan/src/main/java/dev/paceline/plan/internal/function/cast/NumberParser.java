package dev.paceline.plan.internal.function.cast;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.support.Cursor;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Pattern;

/** Casts from text to numbers and truth values. */
public final class NumberParser {
  private static final Pattern SEPARATOR = Pattern.compile("(?<=[0-9])_(?=[0-9])");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:[0-9]++\\.?[0-9]*+|\\.[0-9]++)(?:[eE][+-]?[0-9]{1,4})?");
  private static final Pattern RADIX = Pattern.compile("0[xX][0-9a-fA-F]{1,16}|0[bB][01]{1,64}");
  private static final int MAX_NUMBER_BYTES = 1000;

  private NumberParser() {}

  /** The stored digits for an integer or decimal type. Halves round away from zero. */
  public static Int128 toExact(Text text, @Bound DataType type, @Scratch Cursor cursor) {
    boolean negative = cursor.over(text).takeMinus();
    int wholeDigits = DataType.MAX_LONG_PRECISION - type.scale();
    long digits = wholeDigits > 0 ? cursor.number(wholeDigits) : -1;
    int places = 0;
    if (digits >= 0 && cursor.take('.')) {
      for (; places < type.scale() && cursor.atDigit(); places++) {
        digits = 10 * digits + cursor.number(1);
      }
    }
    if (digits < 0 || !cursor.atEnd()) {
      return Numerics.fromDecimal(unusual(text, type), type);
    }
    digits *= Numerics.powerOfTen(type.scale() - places).low();
    return Numerics.within(Int128.of(negative ? -digits : digits), type);
  }

  private static BigDecimal unusual(Text text, DataType type) {
    if (text.size() <= MAX_NUMBER_BYTES) {
      String number = SEPARATOR.matcher(text.toString().trim()).replaceAll("");
      if (DECIMAL.matcher(number).matches()) {
        return new BigDecimal(number);
      }
      if (type.isInteger() && RADIX.matcher(number).matches()) {
        int radix = Character.toLowerCase(number.charAt(1)) == 'x' ? 16 : 2;
        return new BigDecimal(new BigInteger(number.substring(2), radix));
      }
    }
    throw unreadable(text, type);
  }

  public static double toFloating(Text text, @Bound DataType type, @Scratch Cursor cursor) {
    double value = floating(text, type, cursor.over(text));
    return type.equals(DataType.REAL) ? (float) value : value;
  }

  private static double floating(Text text, DataType type, Cursor cursor) {
    int from = cursor.position();
    int to = from + cursor.remaining();
    boolean negative = cursor.takeMinus();
    if (isAll(cursor, "inf") || isAll(cursor, "infinity")) {
      return negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    if (isAll(cursor, "nan")) {
      return Double.NaN;
    }
    // Java's grammar also has hexadecimal numbers and suffixes such as 1d, which SQL's has not.
    byte[] bytes = text.bytes();
    for (int at = from; at < to; at++) {
      if (bytes[at] > '9' && (bytes[at] | 0x20) != 'e') {
        return unusual(text, type).doubleValue();
      }
    }
    try {
      return JavaDoubleParser.parseDouble(bytes, from, to - from);
    } catch (NumberFormatException malformed) {
      throw unreadable(text, type);
    }
  }

  public static boolean toBoolean(Text text, @Scratch Cursor cursor) {
    cursor.over(text);
    if (isAll(cursor, "true") || isAll(cursor, "t") || isAll(cursor, "yes") || isAll(cursor, "y")) {
      return true;
    }
    if (isAll(cursor, "false") || isAll(cursor, "f") || isAll(cursor, "no") || isAll(cursor, "n")) {
      return false;
    }
    if (cursor.remaining() == 1 && (cursor.peek() == '0' || cursor.peek() == '1')) {
      return cursor.peek() == '1';
    }
    throw unreadable(text, DataType.BOOLEAN);
  }

  private static boolean isAll(Cursor cursor, String word) {
    return cursor.remaining() == word.length() && cursor.takeWord(word);
  }

  private static QueryException unreadable(Text text, DataType type) {
    return new QueryException(
        ErrorCode.INVALID_CAST,
        "Cannot read %s as %s. Use TRY_CAST to get NULL for such values."
            .formatted(Failures.quote(text), type));
  }
}
