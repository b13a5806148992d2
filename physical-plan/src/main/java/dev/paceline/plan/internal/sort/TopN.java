package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.spill.BatchMeter;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the first rows of an order, the earlier among ties. A row is copied only if it beats the
 * worst that is kept, so memory stays within a few times the limit. Where even that is too much,
 * all rows are sorted on disk.
 */
public final class TopN {
  /** Kept rows are joined, and the best of them are copied from there. */
  private static final int COPIES = 3;

  private final List<DataType> types;
  private final List<SortKey> keys;
  private final int limit;
  private final List<Batch> kept = new ArrayList<>();
  private long keptRows;
  private long keptBytes;
  private BatchMeter meter = new BatchMeter();
  private @Nullable Pivot worst;
  private long[] prefixes = {};
  private int[] positions = {};

  private TopN(List<DataType> types, List<SortKey> keys, int limit) {
    this.types = types;
    this.keys = keys;
    this.limit = limit;
  }

  /** Rows in order that start with the first {@code limit}. There must be a key. */
  public static RowSource of(
      RowSource input, List<DataType> types, List<SortKey> keys, int limit, Workspace workspace) {
    return limit == 0
        ? RowSource.EMPTY
        : RowSource.deferred(() -> new TopN(types, keys, limit).read(input, workspace));
  }

  private RowSource read(RowSource input, Workspace workspace) {
    Workspace.Claim claim = workspace.newClaim();
    for (Rows rows = input.next(); rows != null; rows = input.next()) {
      add(rows);
      if (!claim.tryResize(COPIES * keptBytes + ExternalSort.bytesPerRow(keys) * keptRows)) {
        claim.close();
        ExternalSort sort = new ExternalSort(types, keys, 0, workspace).addAll(kept.iterator());
        kept.clear();
        worst = null;
        return sort.addAll(input.batches()).sorted();
      }
    }
    Batch best = compact();
    claim.settle(keptBytes);
    return claim.closedAfter(RowSource.of(best));
  }

  private void add(Rows rows) {
    if (prefixes.length < rows.count()) {
      prefixes = new long[rows.count()];
      positions = new int[rows.count()];
    }
    Prefixes.read(rows.vector(keys.get(0).column()), rows.count(), keys.get(0), prefixes);
    long bound = Math.min(worst == null ? Long.MAX_VALUE : worst.prefix(), tailBound(rows.count()));
    int count = 0;
    for (int i = 0; i < rows.count(); i++) {
      if (prefixes[i] <= bound && (worst == null || worst.follows(rows, i, prefixes[i]))) {
        positions[count++] = i;
      }
    }
    if (count > 0) {
      keep(rows.gather(positions, count));
      if (keptRows >= 2L * limit) {
        compact();
      }
    }
  }

  /**
   * A prefix that the last rows alone fill the limit with. In input that gets better all the time,
   * as when the latest events of a log are wanted, every row beats those that were kept.
   */
  private long tailBound(int count) {
    if (count < limit) {
      return Long.MAX_VALUE;
    }
    long bound = Long.MIN_VALUE;
    for (int i = count - limit; i < count; i++) {
      bound = Math.max(bound, prefixes[i]);
    }
    return bound;
  }

  private void keep(Batch batch) {
    // A few rows must not keep the dictionary of all the others alive.
    Batch own = Batches.withoutLargeDictionaries(batch);
    kept.add(own);
    keptRows += own.rowCount();
    keptBytes += meter.add(own);
  }

  private Batch compact() {
    Batch all = Batch.concat(types, kept);
    Batch best = all.gather(RowOrder.of(all, keys), Math.min(limit, all.rowCount()));
    kept.clear();
    keptRows = 0;
    keptBytes = 0;
    meter = new BatchMeter();
    keep(best);
    if (keptRows == limit) {
      worst = new Pivot(keys, Rows.of(best), limit - 1);
    }
    return best;
  }
}
