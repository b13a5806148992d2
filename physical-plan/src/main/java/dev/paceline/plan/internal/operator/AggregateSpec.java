package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.io.Serializable;
import java.util.List;

/**
 * One phase of an aggregation.
 *
 * @param inputTypes in the final phase, the keys and then each call's state
 */
public record AggregateSpec(
    Phase phase, List<DataType> inputTypes, List<Integer> keys, List<AggregateCall> calls)
    implements Serializable {
  /** Partial results are passed on at this many groups, before the table outgrows the caches. */
  private static final int MAX_PARTIAL_GROUPS = 1 << 20;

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
    boolean[] exhausted = {false};
    return RowSource.of(
        Batches.until(
            () -> {
              if (exhausted[0]) {
                return null;
              }
              Aggregation aggregation = new Aggregation(this);
              for (Rows rows = input.next(); rows != null; rows = input.next()) {
                aggregation.add(rows);
                if (phase == Phase.PARTIAL && aggregation.groupCount() >= MAX_PARTIAL_GROUPS) {
                  return aggregation.finish();
                }
              }
              exhausted[0] = true;
              return aggregation.finish();
            }));
  }
}
