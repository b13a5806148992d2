package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs an aggregation in as many rounds as keep its table small, where it may: a partial one can
 * pass on its groups at any time, and one over runs of equal keys can between two runs.
 */
final class AggregateRounds {
  /** About what stays in a core's own cache. */
  private static final int SMALL_TABLE = 1 << 15;

  private static final int MAX_PARTIAL_GROUPS = 1 << 20;

  /** A partial aggregation that has this many groups and hardly more rows gives up hashing. */
  private static final int TRIAL_GROUPS = 1 << 17;

  private static final double MIN_ROWS_PER_GROUP = 1.15;

  private final AggregateSpec spec;
  private final RowSource input;
  private boolean hashing = true;
  private boolean started;

  /** The first rows of the next round. */
  private @Nullable Rows pending;

  AggregateRounds(AggregateSpec spec, RowSource input) {
    this.spec = spec;
    this.input = input;
  }

  /** The groups of the next round, or null after the last. */
  @Nullable Batch next() {
    if (started && pending == null) {
      return null;
    }
    Rows rows = started ? pending : input.next();
    started = true;
    Grouping grouping = newGrouping();
    Aggregation aggregation = new Aggregation(spec, grouping);
    long rowCount = 0;
    while (rows != null) {
      aggregation.add(rows);
      rowCount += rows.count();
      long lastRun = runAt(rows, rows.count() - 1);
      rows = input.next();
      if (rows != null
          && grouping.size() >= SMALL_TABLE
          && (runAt(rows, 0) != lastRun || endsPartialRound(grouping.size(), rowCount))) {
        break;
      }
    }
    pending = rows;
    return aggregation.finish();
  }

  private Grouping newGrouping() {
    if (spec.keys().equals(List.of(spec.runColumn()))) {
      return Grouping.byRun(spec.runColumn());
    }
    List<DataType> types = spec.keys().stream().map(spec.inputTypes()::get).toList();
    return hashing ? Grouping.byKey(spec.keys(), types) : Grouping.rowByRow(spec.keys(), types);
  }

  private boolean endsPartialRound(int groups, long rows) {
    if (spec.phase() != AggregateSpec.Phase.PARTIAL) {
      return false;
    }
    hashing &= groups < TRIAL_GROUPS || rows >= MIN_ROWS_PER_GROUP * groups;
    return !hashing || groups >= MAX_PARTIAL_GROUPS;
  }

  private long runAt(Rows rows, int position) {
    if (spec.runColumn() < 0) {
      return 0;
    }
    Vector vector = rows.vector(spec.runColumn());
    return ((IntegerColumn) vector.column()).getLong(vector.selection().row(position));
  }
}
