package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;
import java.util.List;

/** MIN or MAX of a {@link Sortable} value. */
public record Extreme(boolean greatest, DataType resultType) implements AggregateFunction {
  static AggregateFormula of(boolean greatest, Expression value) {
    Expression encoded = Sortable.encode(value);
    return Sortable.decoded(
        AggregateCall.of(new Extreme(greatest, encoded.type()), encoded), value.type());
  }

  @Override
  public String name() {
    return greatest ? "max" : "min";
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of(resultType);
  }

  @Override
  public Accumulator newAccumulator() {
    if (resultType.storage() == DataType.Storage.TEXT) {
      return new Texts(greatest);
    }
    return new Longs(greatest);
  }

  /** Keeps maxima without a branch on the value. A minimum is the maximum of the complements. */
  public static final class Longs implements Accumulator {
    private final long complement;
    private long[] maxima = {};
    private boolean[] seen = {};

    Longs(boolean greatest) {
      complement = greatest ? 0 : -1;
    }

    @Override
    public void ensureGroups(int count) {
      int known = maxima.length;
      if (count > known) {
        maxima = Arrays.copyOf(maxima, Capacity.grown(known, count));
        seen = Arrays.copyOf(seen, maxima.length);
        Arrays.fill(maxima, known, maxima.length, Long.MIN_VALUE);
      }
    }

    public void add(int group, long value) {
      long candidate = value ^ complement;
      maxima[group] = Math.max(maxima[group], candidate);
      // Any other value shows in the maximum itself that the group had a row.
      if (candidate == Long.MIN_VALUE) {
        seen[group] = true;
      }
    }

    public void merge(int group, long value) {
      add(group, value);
    }

    @Override
    public Column result(int groupCount) {
      IntegerBuilder results = new IntegerBuilder(groupCount);
      for (int group = 0; group < groupCount; group++) {
        if (maxima[group] != Long.MIN_VALUE || seen[group]) {
          results.append(maxima[group] ^ complement);
        } else {
          results.appendNull();
        }
      }
      return results.build();
    }
  }

  /** Keeps a copy of the best text so far. */
  public static final class Texts implements Accumulator {
    private final Slots best = new Slots(DataType.VARCHAR);
    private final int direction;

    Texts(boolean greatest) {
      direction = greatest ? 1 : -1;
    }

    @Override
    public void ensureGroups(int count) {
      best.ensureGroups(count);
    }

    @Override
    public long sizeInBytes() {
      return best.sizeInBytes();
    }

    public void add(int group, Text value) {
      best.improve(group, value, direction);
    }

    public void merge(int group, Text value) {
      add(group, value);
    }

    @Override
    public Column result(int groupCount) {
      return best.build(groupCount);
    }
  }
}
