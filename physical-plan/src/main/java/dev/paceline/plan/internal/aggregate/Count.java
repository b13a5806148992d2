package dev.paceline.plan.internal.aggregate;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.Expression;
import java.util.Arrays;
import java.util.List;

/** Counts rows. With an argument it counts those where the argument is not null. */
public record Count() implements AggregateFunction {
  public static AggregateCall of(Expression... arguments) {
    return AggregateCall.of(new Count(), arguments);
  }

  @Override
  public String name() {
    return "count";
  }

  @Override
  public DataType resultType() {
    return DataType.BIGINT;
  }

  @Override
  public boolean nullable() {
    return false;
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of(DataType.BIGINT);
  }

  @Override
  public Accumulator newAccumulator() {
    return new Counts();
  }

  /** Its {@code add} takes no values, so arguments of any type are only tested for null. */
  public static final class Counts implements Accumulator {
    private long[] counts = {};

    @Override
    public void ensureGroups(int count) {
      if (count > counts.length) {
        counts = Arrays.copyOf(counts, Capacity.grown(counts.length, count));
      }
    }

    public void add(int group) {
      counts[group]++;
    }

    public void merge(int group, long count) {
      counts[group] += count;
    }

    @Override
    public Column result(int groupCount) {
      return IntegerColumn.narrowest(counts, groupCount, null);
    }
  }
}
