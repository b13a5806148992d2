package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.hash.Envelope;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.sort.RowOrder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** How to make a join's table from the rows of its build side. */
public record JoinBuild(
    List<DataType> types, List<JoinTable.Key> keys, List<Inequality> inequalities)
    implements Serializable {
  /** With fewer rows for a key, trying them all costs less than sorting them. */
  private static final int MIN_ROWS_PER_KEY_TO_SORT = 24;

  /**
   * Even unsorted rows are worth a search, as they often come in the order of time. One bound rules
   * out half of them, but two, as of an interval, next to all.
   */
  private static final int MIN_ROWS_PER_KEY_TO_SEARCH = 8;

  private static final int MIN_ROWS_PER_KEY_TO_SEARCH_BETWEEN = 2;

  /** A row's id, its place among its key's rows, and a share of the bitmap of dense keys. */
  private static final int BYTES_PER_ROW = 16;

  /** What a hash table takes for each key, where a bitmap will not do. */
  private static final int BYTES_PER_HASHED_KEY = 48;

  /** Sorting the rows, and an envelope of their values. */
  private static final int BYTES_PER_INEQUALITY = 48;

  /** Roughly what making the table takes for each row, beside its values. */
  public long workBytesPerRow() {
    boolean mayBeDense =
        keys.size() <= 1
            && keys.stream().allMatch(key -> key.type().storage() == DataType.Storage.INTEGRAL);
    return BYTES_PER_ROW
        + (long) Long.BYTES * keys.size()
        + (mayBeDense ? 0 : BYTES_PER_HASHED_KEY)
        + (long) BYTES_PER_INEQUALITY * inequalities.size();
  }

  public JoinTable table(List<Batch> batches) {
    return table(Batch.concat(types, batches));
  }

  JoinTable table(Batch rows) {
    JoinTable table = new JoinTable(rows, keys);
    if (inequalities.isEmpty()) {
      return table;
    }
    List<Envelope.Source> sources = new ArrayList<>();
    try {
      for (Inequality test : inequalities) {
        sources.add(new Envelope.Source(Evaluator.evaluate(test.build(), rows), test.above()));
      }
    } catch (QueryException onSomeRow) {
      // That row may have no partner, or another condition may guard it, so let the pairs decide.
      return table;
    }
    double rowsPerKey = table.rowsPerTypicalKey();
    if (rowsPerKey >= MIN_ROWS_PER_KEY_TO_SORT) {
      Batch leading = new Batch(List.of(sources.get(0).values()), rows.rowCount());
      table = table.inOrder(RowOrder.of(leading, List.of(new SortKey(0, false, false))));
    }
    return table.with(
        sources,
        rowsPerKey
            >= (sources.size() > 1
                ? MIN_ROWS_PER_KEY_TO_SEARCH_BETWEEN
                : MIN_ROWS_PER_KEY_TO_SEARCH));
  }
}
