package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.runtime.Numerics;
import java.util.List;
import java.util.Locale;

/** Combines the longs of a group by one associative operation. Doubles come in sortable form. */
public record Fold(Fold.Operation operation, DataType resultType) implements AggregateFunction {
  /** The operations, under their SQL names. */
  public enum Operation {
    BIT_AND,
    BIT_OR,
    BIT_XOR,
    PRODUCT;

    long apply(long left, long right) {
      return switch (this) {
        case BIT_AND -> left & right;
        case BIT_OR -> left | right;
        case BIT_XOR -> left ^ right;
        case PRODUCT ->
            Numerics.orderedBits(Numerics.fromOrderedBits(left) * Numerics.fromOrderedBits(right));
      };
    }
  }

  @Override
  public String name() {
    return operation.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of(resultType);
  }

  @Override
  public Accumulator newAccumulator() {
    return new Folds(operation);
  }

  /** Starts each group from its first value. */
  public static final class Folds implements Accumulator {
    private final Operation operation;
    private final Slots results = new Slots(DataType.BIGINT);

    Folds(Operation operation) {
      this.operation = operation;
    }

    @Override
    public void ensureGroups(int count) {
      results.ensureGroups(count);
    }

    public void add(int group, long value) {
      results.set(group, results.has(group) ? operation.apply(results.get(group), value) : value);
    }

    public void merge(int group, long value) {
      add(group, value);
    }

    @Override
    public Column result(int groupCount) {
      return results.build(groupCount);
    }
  }
}
