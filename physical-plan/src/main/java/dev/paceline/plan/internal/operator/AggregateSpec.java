package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.sort.ExternalSort;
import dev.paceline.plan.internal.spill.HashPartitions;
import dev.paceline.plan.internal.spill.KeyedPieces;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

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

  /** Roughly what a table of groups and a growing state take for each row. */
  private static final int WORK_BYTES_PER_ROW = 48;

  public RowSource run(RowSource input, Workspace workspace) {
    if (isSplittable() || keys.isEmpty()) {
      return AggregateRounds.run(this, input, HashPartitions.Depth.top(keys), workspace);
    }
    // There are no states to spill, so the rows themselves are cut into pieces beforehand.
    return RowSource.deferred(
        () -> {
          KeyedPieces pieces = new KeyedPieces(keys, WORK_BYTES_PER_ROW, workspace);
          input.batches().forEachRemaining(pieces::add);
          RowSource groups =
              pieces.finish(
                  rows ->
                      AggregateRounds.run(this, rows, HashPartitions.Depth.top(keys), workspace));
          return pieces.hasSpilled() ? backInRuns(groups, workspace) : groups;
        });
  }

  boolean isSplittable() {
    return calls.stream().allMatch(AggregateCall::isSplittable);
  }

  /** Whether a group's state may grow with its rows. Such states travel as text. */
  boolean hasGrowingStates() {
    return !isSplittable()
        || calls.stream().anyMatch(call -> call.function().stateTypes().contains(DataType.VARCHAR));
  }

  /** The phase that takes this one's keys and states, and gives results. */
  AggregateSpec merging() {
    List<DataType> types = new ArrayList<>(keyTypes());
    calls.forEach(call -> types.addAll(call.function().stateTypes()));
    return new AggregateSpec(
        Phase.FINAL, types, IntStream.range(0, keys.size()).boxed().toList(), calls, -1);
  }

  List<DataType> keyTypes() {
    return keys.stream().map(inputTypes::get).toList();
  }

  /** Later operators count on the runs, which spilling by hash has torn apart. */
  RowSource backInRuns(RowSource results, Workspace workspace) {
    if (runColumn < 0 || keys.size() == 1) {
      return results;
    }
    List<DataType> types = new ArrayList<>(keyTypes());
    calls.forEach(call -> types.add(call.function().resultType()));
    SortKey run = new SortKey(keys.indexOf(runColumn), false, false);
    return ExternalSort.of(results, types, List.of(run), workspace);
  }
}
