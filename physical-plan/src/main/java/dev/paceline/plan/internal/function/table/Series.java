package dev.paceline.plan.internal.function.table;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code generate_series} or {@code range}: whole numbers or timestamps at equal steps, in order.
 * The first includes its stop and the second does not. As a table, its arguments read no column.
 */
public record Series(String name, Expression start, Expression stop, Expression step)
    implements PlanNode {
  /** Takes a stop, a start and a stop, or those and a step. */
  public static PlanNode of(String name, List<Expression> arguments) {
    int count = arguments.size();
    String lowerName = name.toLowerCase(Locale.ROOT);
    if (count >= 1 && count <= 3 && arguments.stream().allMatch(Series::mayBeWhole)) {
      return new Series(
          lowerName,
          count > 1 ? Casts.cast(arguments.get(0), DataType.BIGINT) : Literal.of(0),
          Casts.cast(arguments.get(count > 1 ? 1 : 0), DataType.BIGINT),
          count > 2 ? Casts.cast(arguments.get(2), DataType.BIGINT) : Literal.of(1));
    }
    if (count == 3) {
      Expression step = Coercions.asInterval(arguments.get(2));
      if (step.type().equals(MixedInterval.TYPE)) {
        throw Failures.invalid(
            "The step of "
                + lowerName
                + " cannot mix months with days or a time. Multiply it by a series of numbers instead.");
      }
      if (Coercions.isInterval(step.type())) {
        return new Series(
            lowerName,
            Casts.cast(arguments.get(0), DataType.TIMESTAMP),
            Casts.cast(arguments.get(1), DataType.TIMESTAMP),
            step);
      }
    }
    throw Failures.mismatch(
        "%s takes whole numbers, as in %1$s(1, 10, 2), or two dates or timestamps and an interval."
            .formatted(lowerName));
  }

  private static boolean mayBeWhole(Expression argument) {
    return Coercions.isWhole(argument.type()) || Coercions.isUntyped(argument);
  }

  @Override
  public Schema schema() {
    return Schema.of(new Field(name, start.type(), false));
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of();
  }

  /** The values, as at most so many runs of at least so many rows. Parameters must be bound. */
  public List<Run> runs(int maxRuns, int minRows) {
    Long[] values = new Long[3];
    List<Expression> arguments = List.of(start, stop, step);
    for (int i = 0; i < values.length; i++) {
      Literal argument = Invocations.constant(arguments.get(i), "An argument of " + name);
      if (argument.value() == null) {
        return List.of(new Run(0, 0, false, 0));
      }
      values[i] = JavaValues.toLong(argument.type(), argument.value());
    }
    long first = values[0];
    long stride = values[2];
    Run whole = run(name, first, values[1], stride, step.type().equals(DataType.INTERVAL_MONTHS));
    if (whole.inMonths()) {
      return List.of(whole);
    }
    long count = whole.count();
    long runs = Math.max(1, Math.min(maxRuns, count / minRows));
    long each = count / runs;
    return LongStream.range(0, runs)
        .mapToObj(
            run ->
                new Run(
                    first + run * each * stride,
                    stride,
                    false,
                    run < runs - 1 ? each : count - run * each))
        .toList();
  }

  /** All the values of the function of that name. */
  public static Run run(String name, long first, long last, long stride, boolean inMonths) {
    if (stride == 0) {
      throw Failures.invalid("The step of " + name + " cannot be zero.");
    }
    return new Run(
        first,
        stride,
        inMonths,
        inMonths ? countMonths(name, first, last, stride) : count(name, first, last, stride));
  }

  private static long count(String name, long first, long last, long stride) {
    if (!reaches(name, first, last, stride)) {
      return 0;
    }
    long distance = (stride > 0 ? last - first : first - last) - (name.equals("range") ? 1 : 0);
    long steps = Long.divideUnsigned(distance, Math.abs(stride));
    if (steps < 0 || steps == Long.MAX_VALUE) {
      throw Failures.outOfRange("counting the rows of " + name, DataType.BIGINT);
    }
    return steps + 1;
  }

  /** Each step starts from the one before, so a day that a short month cuts stays cut. */
  private static long countMonths(String name, long first, long last, long months) {
    long count = 0;
    for (long value = first;
        reaches(name, value, last, months);
        value = Civil.plusMonths(value, months)) {
      count++;
    }
    return count;
  }

  private static boolean reaches(String name, long value, long last, long stride) {
    return value == last ? !name.equals("range") : (value < last) == (stride > 0);
  }

  /** Some consecutive values, which one task makes. */
  public record Run(long first, long step, boolean inMonths, long count) implements Serializable {
    public long after(long value) {
      return inMonths ? Civil.plusMonths(value, step) : value + step;
    }

    public RowSource open() {
      return new RowSource() {
        private long value = first;
        private long left = count;

        @Override
        public @Nullable Rows next() {
          long[] values = new long[(int) Math.min(left, Rows.MAX_COUNT)];
          for (int i = 0; i < values.length; i++) {
            values[i] = value;
            value = after(value);
          }
          left -= values.length;
          Column column = IntegerColumn.narrowest(values, values.length, null);
          return values.length == 0 ? null : Rows.of(new Batch(List.of(column), values.length));
        }
      };
    }
  }
}
