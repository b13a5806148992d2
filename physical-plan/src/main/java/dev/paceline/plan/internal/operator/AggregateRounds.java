package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.spill.HashPartitions;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs an aggregation in as many rounds as keep its table small, where it may: a partial one can
 * pass on its groups at any time, and one over runs of equal keys can between two runs.
 *
 * <p>A round that can neither end nor grow spills the states of its groups by their hash, and goes
 * on with an empty table. Each part of the states is then merged in the same way.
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
  private final HashPartitions.Depth depth;
  private final Workspace workspace;
  private final Workspace.Claim claim;
  private final boolean partial;
  private final boolean maySpill;
  private boolean hashing = true;
  private boolean started;

  /**
   * Whether the last round ended as soon as its table was no longer small, as the next one will.
   */
  private boolean endedBySize;

  /** The first rows of the next round. */
  private @Nullable Rows pending;

  private AggregateRounds(
      AggregateSpec spec, RowSource input, HashPartitions.Depth depth, Workspace workspace) {
    this.spec = spec;
    this.input = input;
    this.depth = depth;
    this.workspace = workspace;
    claim = workspace.newClaim();
    partial = spec.phase() == AggregateSpec.Phase.PARTIAL;
    maySpill = spec.isSplittable() && !depth.hasOneKey();
  }

  static RowSource run(
      AggregateSpec spec, RowSource input, HashPartitions.Depth depth, Workspace workspace) {
    return RowSource.concat(new AggregateRounds(spec, input, depth, workspace)::next);
  }

  /** The groups of the next round, or null after the last. */
  private @Nullable RowSource next() {
    if (started && pending == null) {
      return null;
    }
    Rows rows = started ? pending : input.next();
    started = true;
    Aggregation aggregation = new Aggregation(spec, newGrouping(), workspace);
    if (endedBySize) {
      aggregation.reserve(SMALL_TABLE + Rows.MAX_COUNT);
    }
    HashPartitions spilled = null;
    for (boolean ends = false; rows != null && !ends; ) {
      aggregation.add(rows);
      boolean full = !fits(aggregation);
      long lastRun = runAt(rows, rows.count() - 1);
      rows = input.next();
      boolean large = full || spilled != null || aggregation.groupCount() >= SMALL_TABLE;
      ends =
          rows != null
              && large
              && (runAt(rows, 0) != lastRun || endsPartialRound(aggregation, full));
      endedBySize =
          !full && spilled == null && aggregation.groupCount() < SMALL_TABLE + Rows.MAX_COUNT;
      if (full && !ends && !partial) {
        if (spilled == null) {
          spilled = new HashPartitions(spec.merging().keys(), depth, workspace);
        }
        spill(aggregation, spilled);
        aggregation = new Aggregation(spec, newGrouping(), workspace);
      }
    }
    pending = rows;
    if (spilled != null) {
      spill(aggregation, spilled);
      return merge(spilled);
    }
    aggregation.flush(claim);
    Batch groups = aggregation.finish(partial);
    claim.settle(groups.sizeInBytes());
    return claim.closedAfter(RowSource.of(groups));
  }

  private boolean fits(Aggregation aggregation) {
    if (partial || maySpill) {
      return claim.tryResize(aggregation.peakBytes());
    }
    aggregation.holdWhole(claim);
    return true;
  }

  private void spill(Aggregation aggregation, HashPartitions spilled) {
    RowSource.of(aggregation.finish(true)).batches().forEachRemaining(spilled::add);
    claim.close();
  }

  private RowSource merge(HashPartitions spilled) {
    AggregateSpec merging = spec.merging();
    RowSource results =
        RowSource.ofEach(
            spilled.finish().iterator(),
            part ->
                part.rows().rowCount() == 0
                    ? RowSource.EMPTY
                    : run(merging, RowSource.of(part.rows().iterator()), part.depth(), workspace));
    return spec.backInRuns(results, workspace);
  }

  private Grouping newGrouping() {
    if (spec.keys().equals(List.of(spec.runColumn()))) {
      return Grouping.byRun(spec.runColumn());
    }
    List<DataType> types = spec.keyTypes();
    return hashing ? Grouping.byKey(spec.keys(), types) : Grouping.rowByRow(spec.keys(), types);
  }

  private boolean endsPartialRound(Aggregation aggregation, boolean full) {
    if (!partial) {
      return false;
    }
    int groups = aggregation.groupCount();
    boolean tried = groups >= (full ? SMALL_TABLE : TRIAL_GROUPS);
    hashing &= !tried || aggregation.rowCount() >= MIN_ROWS_PER_GROUP * groups;
    return full || !hashing || groups >= MAX_PARTIAL_GROUPS;
  }

  private long runAt(Rows rows, int position) {
    if (spec.runColumn() < 0) {
      return 0;
    }
    Vector vector = rows.vector(spec.runColumn());
    return ((IntegerColumn) vector.column()).getLong(vector.selection().row(position));
  }
}
