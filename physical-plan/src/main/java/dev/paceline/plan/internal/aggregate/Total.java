package dev.paceline.plan.internal.aggregate;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.StaticMethod;
import dev.paceline.plan.internal.runtime.Numerics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A sum that is zero for no rows. It is exact to 38 digits unless the argument is floating. */
public record Total(DataType resultType) implements AggregateFunction {
  public static AggregateCall of(Expression argument) {
    DataType type = argument.type();
    DataType total;
    if (type.isNumeric()) {
      total =
          type.isFloating()
              ? DataType.DOUBLE
              : DataType.decimal(DataType.MAX_PRECISION, type.scale());
    } else {
      total = type;
    }
    return AggregateCall.of(new Total(total), argument);
  }

  /** SQL's SUM of a number or an interval, which is null for no rows. */
  public static AggregateFormula sum(Expression argument) {
    AggregateCall total = of(argument);
    return new AggregateFormula(
        List.of(total), AggregateFormula.resultOf(total, 0), Optional.of(Count.of(argument)));
  }

  /** SQL's AVG of a number. */
  public static AggregateFormula average(Expression argument) {
    AggregateCall total = of(argument);
    AggregateCall count = Count.of(argument);
    Expression mean =
        Call.of(
            "/",
            StaticMethod.of(Total.class, "mean"),
            DataType.DOUBLE,
            new NumericCast(AggregateFormula.resultOf(total, 0), DataType.DOUBLE),
            AggregateFormula.resultOf(count, 1));
    return new AggregateFormula(List.of(total, count), mean, Optional.of(count));
  }

  public static double mean(double total, long count) {
    return total / count;
  }

  @Override
  public String name() {
    return "total";
  }

  @Override
  public boolean nullable() {
    return false;
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of(resultType);
  }

  @Override
  public Accumulator newAccumulator() {
    return resultType.isFloating() ? new Floating() : new Exact(resultType);
  }

  /** Sums in a long, and moves a sum aside into 128 bits on the rare row that would overflow it. */
  public static final class Exact implements Accumulator {
    private final DataType type;
    private final Map<Integer, Int128> carried = new HashMap<>();
    private long[] sums = {};

    Exact(DataType type) {
      this.type = type;
    }

    @Override
    public void ensureGroups(int count) {
      if (count > sums.length) {
        sums = Arrays.copyOf(sums, Capacity.grown(sums.length, count));
      }
    }

    public void add(int group, long value) {
      long before = sums[group];
      long sum = before + value;
      if (((before ^ sum) & (value ^ sum)) < 0) {
        carry(group, Int128.of(before));
        sum = value;
      }
      sums[group] = sum;
    }

    public void add(int group, Int128 value) {
      if (value.fitsLong()) {
        add(group, value.low());
      } else {
        carry(group, value);
      }
    }

    public void merge(int group, long sum) {
      add(group, sum);
    }

    public void merge(int group, Int128 sum) {
      add(group, sum);
    }

    private void carry(int group, Int128 value) {
      carried.merge(group, value, (left, right) -> Numerics.add(left, right, type));
    }

    @Override
    public Column result(int groupCount) {
      boolean holdsEveryLong = Numerics.max(type) == Long.MAX_VALUE;
      if (carried.isEmpty() && holdsEveryLong) {
        return IntegerColumn.narrowest(sums, groupCount, null);
      }
      IntegerBuilder totals = new IntegerBuilder(groupCount);
      for (int group = 0; group < groupCount; group++) {
        Int128 total =
            Numerics.add(carried.getOrDefault(group, Int128.ZERO), Int128.of(sums[group]), type);
        totals.append(Numerics.within(total, type));
      }
      return totals.build();
    }
  }

  /** Sums doubles in the order they come. */
  public static final class Floating implements Accumulator {
    private double[] sums = {};

    @Override
    public void ensureGroups(int count) {
      if (count > sums.length) {
        sums = Arrays.copyOf(sums, Capacity.grown(sums.length, count));
      }
    }

    public void add(int group, double value) {
      sums[group] += value;
    }

    public void merge(int group, double sum) {
      add(group, sum);
    }

    @Override
    public Column result(int groupCount) {
      return new DoubleColumn(sums, groupCount, null);
    }
  }
}
