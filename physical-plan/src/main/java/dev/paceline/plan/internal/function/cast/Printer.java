package dev.paceline.plan.internal.function.cast;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;

/** Casts to text. The common types are spelt here, as {@link ValueText} would, without objects. */
public final class Printer {
  private Printer() {}

  public static Text exact(Int128 digits, @Bound DataType type, @Scratch TextBuffer out) {
    int scale = type.scale();
    out.clear();
    if (!digits.fitsLong() || scale > DataType.MAX_LONG_PRECISION) {
      return out.append(ValueText.format(digits.toDecimal(scale))).text();
    }
    if (scale == 0) {
      return out.appendNumber(digits.low(), 1).text();
    }
    long unit = Numerics.powerOfTen(scale).low();
    if (digits.low() < 0) {
      out.appendCodePoint('-');
    }
    return out.appendNumber(Math.abs(digits.low() / unit), 1)
        .appendCodePoint('.')
        .appendNumber(Math.abs(digits.low() % unit), scale)
        .text();
  }

  public static String floating(double value, @Bound DataType type) {
    return type.equals(DataType.REAL) ? ValueText.format((float) value) : ValueText.format(value);
  }

  public static Text integral(long value, @Bound DataType type, @Scratch TextBuffer out) {
    out.clear();
    switch (type.kind()) {
      case DATE -> appendDate(out, value);
      case TIME -> appendTime(out, value);
      case TIMESTAMP -> {
        appendDate(out, Civil.dateOf(value));
        appendTime(out.appendCodePoint(' '), Civil.timeOf(value));
      }
      default -> out.append(ValueText.format(JavaValues.fromLong(type, value)));
    }
    return out.text();
  }

  private static void appendDate(TextBuffer out, long days) {
    out.appendNumber(Civil.year(days), 4).appendCodePoint('-');
    out.appendNumber(Civil.month(days), 2).appendCodePoint('-').appendNumber(Civil.day(days), 2);
  }

  private static void appendTime(TextBuffer out, long micros) {
    long seconds = micros / MICROS_PER_SECOND;
    out.appendNumber(seconds / 3600, 2).appendCodePoint(':');
    out.appendNumber(seconds / 60 % 60, 2).appendCodePoint(':').appendNumber(seconds % 60, 2);
    long fraction = micros % MICROS_PER_SECOND;
    if (fraction != 0) {
      int digits = 6;
      for (; fraction % 10 == 0; fraction /= 10) {
        digits--;
      }
      out.appendCodePoint('.').appendNumber(fraction, digits);
    }
  }
}
