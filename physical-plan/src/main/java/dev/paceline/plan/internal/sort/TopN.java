package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the first rows of an order, the earlier among ties. A row is copied only if it beats the
 * worst that is kept, so memory stays within a few times the limit.
 */
public final class TopN {
  private final List<DataType> types;
  private final List<SortKey> keys;
  private final int limit;
  private final List<Batch> kept = new ArrayList<>();
  private long keptRows;
  private @Nullable Pivot worst;
  private long[] prefixes = {};
  private int[] positions = {};

  private TopN(List<DataType> types, List<SortKey> keys, int limit) {
    this.types = types;
    this.keys = keys;
    this.limit = limit;
  }

  /** The first rows in order. There must be a key. */
  public static Batch of(RowSource input, List<DataType> types, List<SortKey> keys, int limit) {
    TopN top = new TopN(types, keys, limit);
    if (limit > 0) {
      input.forEach(top::add);
    }
    return top.compact();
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
      kept.add(rows.gather(positions, count));
      keptRows += count;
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

  private Batch compact() {
    Batch all = Batch.concat(types, kept);
    Batch best = all.gather(RowOrder.of(all, keys), Math.min(limit, all.rowCount()));
    kept.clear();
    kept.add(best);
    keptRows = best.rowCount();
    if (limit > 0 && keptRows == limit) {
      worst = new Pivot(keys, Rows.of(best), limit - 1);
    }
    return best;
  }
}
