package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.io.Serializable;
import java.util.List;

/**
 * An aggregate function, bound to its arguments' types. Implementations are records, so that equal
 * calls are computed once.
 */
public interface AggregateFunction extends Serializable {
  /** The SQL name, for plans. */
  String name();

  DataType resultType();

  /** False only if the result is never null, even for no rows. */
  default boolean nullable() {
    return true;
  }

  /**
   * The types of {@link Accumulator#state}. Empty for a function such as median, which cannot be
   * computed in parts and so gets all the rows of a group in one task.
   */
  List<DataType> stateTypes();

  Accumulator newAccumulator();
}
