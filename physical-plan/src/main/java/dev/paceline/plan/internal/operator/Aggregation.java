package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.kernel.Feeder;
import dev.paceline.plan.internal.spill.Spillable;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import dev.paceline.rdd.internal.memory.HeapSize;
import java.util.ArrayList;
import java.util.List;

/**
 * A hash aggregation in progress. Each vector first gets a column of group numbers; the calls then
 * read it like any other, so FILTER, DISTINCT and ORDER BY are plain steps on the way to the
 * accumulators.
 */
final class Aggregation {
  /** The arrays may be doubled, and in the end they are copied into columns. */
  private static final int PEAK_FACTOR = 2;

  private static final int MAX_UNMEASURED_ROWS = 8 * Rows.MAX_COUNT;

  private final AggregateSpec spec;
  private final Grouping grouping;
  private final Workspace workspace;
  private final int[] groups = Buffers.ints();
  private final List<Accumulator> accumulators = new ArrayList<>();
  private final List<AggregateFeed> feeds = new ArrayList<>();
  private final boolean hasGrowingStates;
  private final boolean hasTextKeys;
  private long rowCount;

  // The size is measured again when either count passes its mark.
  private long peakBytes;
  private long measuredGroups = 1;
  private long groupMark;
  private long rowMark;

  Aggregation(AggregateSpec spec, Grouping grouping, Workspace workspace) {
    this.grouping = grouping;
    this.spec = spec;
    this.workspace = workspace;
    hasGrowingStates = spec.hasGrowingStates();
    hasTextKeys = spec.keyTypes().contains(DataType.VARCHAR);
    List<DataType> types = spec.inputTypes();
    spec.calls().forEach(call -> accumulators.add(call.function().newAccumulator()));
    ColumnRef group = new ColumnRef(types.size(), DataType.INTEGER, false);
    if (spec.phase() == AggregateSpec.Phase.FINAL) {
      feeds.add(Feeder.merging(group, stateTargets())::feed);
    } else {
      feeds.addAll(
          AggregateFeed.forCalls(
              spec.calls(), accumulators, types, group, spec.keys().isEmpty(), workspace));
    }
  }

  void reserve(int groupCount) {
    grouping.reserve(groupCount);
    accumulators.forEach(accumulator -> accumulator.ensureGroups(groupCount));
  }

  void add(Rows rows) {
    grouping.assign(rows, groups);
    accumulators.forEach(accumulator -> accumulator.ensureGroups(grouping.size()));
    Rows numbered = rows.with(Vector.of(new IntColumn(groups, rows.count(), null)));
    feeds.forEach(feed -> feed.add(numbered));
    rowCount += rows.count();
  }

  int groupCount() {
    return grouping.size();
  }

  long rowCount() {
    return rowCount;
  }

  /**
   * The heap that going on or finishing takes. It is measured after each doubling, or where texts
   * make the groups' sizes differ, after each growth by an eighth.
   */
  long peakBytes() {
    if (groupCount() > groupMark || (hasGrowingStates && rowCount > rowMark)) {
      measuredGroups = Math.max(1, groupCount());
      groupMark = measuredGroups + measuredGroups / (hasGrowingStates || hasTextKeys ? 8 : 1);
      // One row of states may stand for any number of values.
      boolean merges = spec.phase() == AggregateSpec.Phase.FINAL;
      rowMark = rowCount + (merges ? 0 : Math.min(rowCount / 8, MAX_UNMEASURED_ROWS));
      peakBytes = measure();
    }
    return peakBytes + peakBytes / measuredGroups * (groupCount() - measuredGroups);
  }

  private long measure() {
    long bytes = HeapSize.of(grouping);
    for (Accumulator accumulator : accumulators) {
      bytes += accumulator.sizeInBytes();
    }
    return PEAK_FACTOR * bytes;
  }

  /** Claims memory for groups that can neither be passed on nor cut into parts, or fails. */
  void holdWhole(Workspace.Claim claim) {
    if (!claim.tryResize(peakBytes())) {
      for (Accumulator accumulator : accumulators) {
        if (accumulator instanceof Spillable spillable) {
          spillable.spill(workspace);
        }
      }
      peakBytes = measure();
      claim.require(peakBytes, "the state of one group");
    }
  }

  /** Feeds the rows that were held back, which the states may grow by. */
  void flush(Workspace.Claim claim) {
    Runnable check =
        () -> {
          peakBytes = measure();
          holdWhole(claim);
        };
    feeds.forEach(feed -> feed.finish(check));
  }

  /** The keys, and then each call's state or result. It is the last call. */
  Batch finish(boolean asStates) {
    int count = grouping.size();
    List<Column> columns = new ArrayList<>(grouping.keys());
    for (Accumulator accumulator : accumulators) {
      accumulator.ensureGroups(count);
      columns.addAll(asStates ? accumulator.state(count) : List.of(accumulator.result(count)));
    }
    return new Batch(columns, count);
  }

  private List<Feeder.Target> stateTargets() {
    List<Feeder.Target> targets = new ArrayList<>();
    int column = spec.keys().size();
    for (int call = 0; call < accumulators.size(); call++) {
      List<Expression> state = new ArrayList<>();
      for (DataType type : spec.calls().get(call).function().stateTypes()) {
        state.add(new ColumnRef(column++, type, true));
      }
      targets.add(new Feeder.Target(accumulators.get(call), state));
    }
    return targets;
  }
}
