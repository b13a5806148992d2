package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.kernel.Feeder;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;

/**
 * A hash aggregation in progress. Each vector first gets a column of group numbers; the calls then
 * read it like any other, so FILTER, DISTINCT and ORDER BY are plain steps on the way to the
 * accumulators.
 */
final class Aggregation {
  private final AggregateSpec spec;
  private final Grouping grouping;
  private final int[] groups = new int[Rows.MAX_COUNT];
  private final List<Accumulator> accumulators = new ArrayList<>();
  private final List<AggregateFeed> feeds = new ArrayList<>();

  Aggregation(AggregateSpec spec, Grouping grouping) {
    this.grouping = grouping;
    this.spec = spec;
    List<DataType> types = spec.inputTypes();
    spec.calls().forEach(call -> accumulators.add(call.function().newAccumulator()));
    ColumnRef group = new ColumnRef(types.size(), DataType.INTEGER, false);
    if (spec.phase() == AggregateSpec.Phase.FINAL) {
      feeds.add(Feeder.merging(group, stateTargets())::feed);
    } else {
      feeds.addAll(AggregateFeed.forCalls(spec.calls(), accumulators, types, group));
    }
  }

  void add(Rows rows) {
    grouping.assign(rows, groups);
    accumulators.forEach(accumulator -> accumulator.ensureGroups(grouping.size()));
    Rows numbered = rows.with(Vector.of(new IntColumn(groups, rows.count(), null)));
    feeds.forEach(feed -> feed.add(numbered));
  }

  /** The keys, and then each call's state or result. */
  Batch finish() {
    feeds.forEach(AggregateFeed::finish);
    int count = grouping.size();
    List<Column> columns = new ArrayList<>(grouping.keys());
    for (Accumulator accumulator : accumulators) {
      accumulator.ensureGroups(count);
      columns.addAll(
          spec.phase() == AggregateSpec.Phase.PARTIAL
              ? accumulator.state(count)
              : List.of(accumulator.result(count)));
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
