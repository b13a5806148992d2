package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import java.util.List;

/** An aggregate that needs all the {@link Sortable} values of a group at once. */
public sealed interface Holistic extends AggregateFunction permits Quantile, Frequency {
  DataType argumentType();

  /**
   * The result for the first one or more values, which it may change. Texts come as their ranks.
   */
  long reduce(long[] values, int size);

  /** The same for values on disk. */
  long reduce(SpilledValues values);

  /** Tasks pass on the numbers of a group packed into one value, which is cheaper than its rows. */
  @Override
  default List<DataType> stateTypes() {
    return argumentType().storage() == DataType.Storage.TEXT
        ? List.of()
        : List.of(DataType.VARCHAR);
  }

  @Override
  default Accumulator newAccumulator() {
    return new Collected(this);
  }
}
