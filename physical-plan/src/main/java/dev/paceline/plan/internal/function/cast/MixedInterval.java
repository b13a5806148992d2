package dev.paceline.plan.internal.function.cast;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The type of an interval that has both months and a fixed length, as {@code age} gives. It is
 * packed as its length in months of 30 days, by which it sorts, and then its months.
 */
public record MixedInterval() implements DataType.Packing {
  public static final DataType TYPE = DataType.packed(new MixedInterval());

  @Override
  public String sqlName() {
    return "INTERVAL";
  }

  public static Expression of(Expression months, Expression micros) {
    return Invocations.call("interval", MixedInterval.class, "pack", TYPE, months, micros);
  }

  /** The months of an interval of any type. */
  public static Expression months(Expression interval) {
    return Invocations.call(
        "months",
        MixedInterval.class,
        "monthsOf",
        DataType.INTERVAL_MONTHS,
        Casts.cast(interval, TYPE));
  }

  /** What an interval of any type has besides its months. */
  public static Expression micros(Expression interval) {
    return Invocations.call(
        "fixed",
        MixedInterval.class,
        "microsOf",
        DataType.INTERVAL_MICROS,
        Casts.cast(interval, TYPE));
  }

  public static Text pack(long months, long micros, @Scratch TextBuffer out) {
    DataType type = DataType.INTERVAL_MICROS;
    long length =
        Numerics.add(Numerics.multiply(months, Civil.MICROS_PER_MONTH, type), micros, type);
    return PackedLongs.append(PackedLongs.append(out.clear(), length), months).text();
  }

  /** Every 30 days become a month. */
  public static Text ofLength(long micros, @Scratch TextBuffer out) {
    return pack(micros / Civil.MICROS_PER_MONTH, micros % Civil.MICROS_PER_MONTH, out);
  }

  public static long lengthOf(Text interval) {
    return PackedLongs.read(interval, 0);
  }

  public static long monthsOf(Text interval) {
    return PackedLongs.read(interval, PackedLongs.SIZE);
  }

  public static long microsOf(Text interval) {
    return lengthOf(interval) - monthsOf(interval) * Civil.MICROS_PER_MONTH;
  }

  /** A fraction of a month becomes days. */
  public static Text times(Text interval, double factor, @Scratch TextBuffer out) {
    double months = (double) monthsOf(interval) * factor;
    double whole =
        Math.abs(months - Math.rint(months)) < 1e-9 ? Math.rint(months) : (double) (long) months;
    double micros =
        (double) microsOf(interval) * factor + (months - whole) * Civil.MICROS_PER_MONTH;
    if (!(Math.abs(micros) < (double) Long.MAX_VALUE)) {
      throw Failures.outOfRange("scaling an interval", TYPE);
    }
    return pack((long) whole, Math.round(micros), out);
  }

  /** The mean of intervals, from the totals of their parts. */
  public static Text mean(long months, BigDecimal micros, long count, @Scratch TextBuffer out) {
    BigDecimal rest =
        micros.add(
            BigDecimal.valueOf(months % count)
                .multiply(BigDecimal.valueOf(Civil.MICROS_PER_MONTH)));
    return pack(
        months / count, rest.divide(BigDecimal.valueOf(count), RoundingMode.DOWN).longValue(), out);
  }

  public static Text parse(Text text, @Scratch TextBuffer out) {
    Span span = Span.of(text);
    return pack(span.months(), span.micros(), out);
  }

  public static String print(Text interval) {
    long months = monthsOf(interval);
    long micros = microsOf(interval);
    String fixed = ValueText.format(JavaValues.fromLong(DataType.INTERVAL_MICROS, micros));
    return months == 0
        ? fixed
        : ValueText.format(JavaValues.fromLong(DataType.INTERVAL_MONTHS, months))
            + (micros == 0 ? "" : " " + fixed);
  }
}
