package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import java.io.Serializable;
import java.util.List;

/**
 * One phase of an aggregation.
 *
 * @param inputTypes in the final phase, the keys and then each call's state
 * @param runColumn a key whose equal values come one after another, or -1
 */
public record AggregateSpec(
    Phase phase,
    List<DataType> inputTypes,
    List<Integer> keys,
    List<AggregateCall> calls,
    int runColumn)
    implements Serializable {
  /** What a phase takes and gives. */
  public enum Phase {
    /** Rows to results, where a task has all the rows of its groups. */
    COMPLETE,
    /** Rows to states. A group may come out more than once. */
    PARTIAL,
    /** States to results. */
    FINAL
  }

  public RowSource run(RowSource input) {
    return RowSource.of(Batches.until(new AggregateRounds(this, input)::next));
  }
}
