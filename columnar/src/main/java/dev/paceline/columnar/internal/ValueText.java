package dev.paceline.columnar.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;

/** The one spelling of values as text, for casts, results and exports. It follows DuckDB's. */
public final class ValueText {
  private ValueText() {}

  /** Spells one of the objects that {@link JavaValues} gives. */
  public static String format(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (value instanceof Double || value instanceof Float) {
      return floating((Number) value);
    }
    if (value instanceof LocalDate date) {
      return date.getYear() > 9999 ? date.toString().substring(1) : date.toString();
    }
    if (value instanceof LocalTime time) {
      return clock(time.toNanoOfDay() / 1000);
    }
    if (value instanceof LocalDateTime time) {
      return format(time.toLocalDate()) + " " + format(time.toLocalTime());
    }
    if (value instanceof Period period) {
      return interval(unit(period.getYears(), "year"), unit(period.getMonths(), "month"));
    }
    if (value instanceof Duration duration) {
      long micros = JavaValues.toLong(DataType.INTERVAL_MICROS, duration);
      long rest = micros % JavaValues.MICROS_PER_DAY;
      return interval(
          unit(micros / JavaValues.MICROS_PER_DAY, "day"),
          rest == 0 ? "" : (rest < 0 ? "-" : "") + clock(Math.abs(rest)));
    }
    return value.toString();
  }

  private static String floating(Number number) {
    double value = number.doubleValue();
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    String java = number.toString();
    if (java.indexOf('E') < 0) {
      return java;
    }
    BigDecimal digits = shortest(number, new BigDecimal(java).stripTrailingZeros());
    int exponent = digits.precision() - digits.scale() - 1;
    if (exponent >= -4 && exponent < 16) {
      return digits.setScale(Math.max(1, digits.scale())).toPlainString();
    }
    String mantissa = digits.scaleByPowerOfTen(-exponent).toPlainString();
    return mantissa + (exponent < 0 ? "e-" : "e+") + twoDigits(Math.abs(exponent));
  }

  /** Before JDK 19, Java prints some numbers with needless digits: 1e23 as 9.999999999999999E22. */
  private static BigDecimal shortest(Number number, BigDecimal printed) {
    BigDecimal digits = printed;
    while (digits.precision() > 1) {
      BigDecimal shorter = digits.round(new MathContext(digits.precision() - 1));
      double readBack = number instanceof Float ? shorter.floatValue() : shorter.doubleValue();
      if (readBack != number.doubleValue()) {
        break;
      }
      digits = shorter.stripTrailingZeros();
    }
    return digits;
  }

  private static String clock(long micros) {
    long seconds = micros / JavaValues.MICROS_PER_SECOND;
    long fraction = micros % JavaValues.MICROS_PER_SECOND;
    String whole =
        twoDigits(seconds / 3600)
            + ":"
            + twoDigits(seconds / 60 % 60)
            + ":"
            + twoDigits(seconds % 60);
    return fraction == 0
        ? whole
        : whole + BigDecimal.valueOf(fraction, 6).stripTrailingZeros().toPlainString().substring(1);
  }

  private static String twoDigits(long value) {
    return value < 10 ? "0" + value : Long.toString(value);
  }

  private static String unit(long count, String name) {
    return count == 0 ? "" : count + " " + name + (Math.abs(count) == 1 ? "" : "s");
  }

  private static String interval(String larger, String smaller) {
    String both = (larger + " " + smaller).strip();
    return both.isEmpty() ? "00:00:00" : both;
  }
}
