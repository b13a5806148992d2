package dev.paceline.plan.internal.asof;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.sort.ExternalSort;
import dev.paceline.plan.internal.sort.RowOrder;
import dev.paceline.plan.internal.sort.SortedCursor;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs an {@link AsofJoin} for a task that has all rows of some keys. It sorts the keys and times
 * of both sides together, so that each left row's match is the last right row before it.
 *
 * @param nullsMatch for each key, whether a null equals a null
 */
public record AsofOperator(
    AsofOperator.Input left,
    AsofOperator.Input right,
    List<Boolean> nullsMatch,
    Comparison.Operator operator,
    boolean keepsUnmatched)
    implements Serializable {
  /** One side, with the columns that hold its keys and, last, its time. */
  public record Input(List<DataType> types, List<Integer> compared) implements Serializable {}

  /** The keys and times of both sides together, and each left row's match. */
  private static final int BYTES_PER_ROW = 24;

  private static final int NO_MATCH = -1;

  /** All columns of the left input, then all of the right. Each side has a workspace of its own. */
  public RowSource open(
      Iterator<Batch> leftBatches, Iterator<Batch> rightBatches, Supplier<Workspace> workspaces) {
    return RowSource.deferred(
        () -> {
          ExternalSort lefts = collect(left, leftBatches, workspaces.get());
          ExternalSort rights = collect(right, rightBatches, workspaces.get());
          return lefts.hasSpilled() || rights.hasSpilled()
              ? merge(
                  new SortedCursor(lefts.sorted().batches(), order(left.compared)),
                  new SortedCursor(rights.sorted().batches(), order(right.compared)))
              : lefts.unsorted(ours -> rights.unsorted(theirs -> join(ours, theirs)));
        });
  }

  private ExternalSort collect(Input side, Iterator<Batch> batches, Workspace workspace) {
    return new ExternalSort(side.types, order(side.compared), BYTES_PER_ROW, workspace)
        .addAll(batches);
  }

  /** The order of the given keys and time in which a left row comes after its match. */
  private List<SortKey> order(List<Integer> columns) {
    boolean looksAhead =
        operator == Comparison.Operator.LESS || operator == Comparison.Operator.LESS_OR_EQUAL;
    return IntStream.range(0, columns.size())
        .mapToObj(i -> new SortKey(columns.get(i), looksAhead && i == nullsMatch.size(), false))
        .toList();
  }

  private boolean isStrict() {
    return operator == Comparison.Operator.LESS || operator == Comparison.Operator.GREATER;
  }

  /**
   * Joins each batch of sorted right rows, and the one row before it, with the left rows that come
   * before its end.
   */
  private RowSource merge(SortedCursor lefts, SortedCursor rights) {
    Batch[] rowBefore = {Batch.concat(right.types, List.of())};
    return RowSource.concat(
        () -> {
          if (!lefts.hasRows()) {
            return null;
          }
          if (!rights.hasRows()) {
            return join(lefts.takeRest(), rowBefore[0]);
          }
          Batch some = lefts.takeUpToEndOf(rights, isStrict());
          List<Batch> candidates = List.of(rowBefore[0], rights.batch());
          if (!lefts.isAtEnd()) {
            Batch passed = rights.takeRest();
            rowBefore[0] = passed.slice(passed.rowCount() - 1, passed.rowCount());
          }
          return some.rowCount() == 0
              ? RowSource.EMPTY
              : join(some, Batch.concat(right.types, candidates));
        });
  }

  private RowSource join(Batch lefts, Batch rights) {
    int[] matches = matches(lefts, rights);
    int[] kept =
        IntStream.range(0, matches.length)
            .filter(row -> keepsUnmatched || matches[row] != NO_MATCH)
            .toArray();
    int shift = keepsUnmatched ? 1 : 0;
    List<Column> columns = new ArrayList<>(rights.columns());
    for (int column = 0; keepsUnmatched && column < columns.size(); column++) {
      columns.set(column, Columns.withNullFirst(right.types.get(column), columns.get(column)));
    }
    RowSource partners =
        RowOrder.inOrder(
            new Batch(columns, rights.rowCount() + shift),
            IntStream.of(kept).map(row -> matches[row] + shift).toArray());
    return RowOrder.inOrder(lefts, kept).map(rows -> rows.beside(requireNonNull(partners.next())));
  }

  /** For each left row, its right row or {@link #NO_MATCH}. */
  private int[] matches(Batch lefts, Batch rights) {
    // The sort is stable, so the side that is put first precedes the other where times are equal.
    boolean strict = isStrict();
    int firstLeft = strict ? 0 : rights.rowCount();
    int firstRight = strict ? lefts.rowCount() : 0;
    int time = nullsMatch.size();
    List<Column> both = new ArrayList<>();

    for (int key = 0; key <= time; key++) {
      Column ours = lefts.column(left.compared.get(key));
      Column theirs = rights.column(right.compared.get(key));
      both.add(
          Columns.concat(
              left.types.get(left.compared.get(key)),
              strict ? List.of(ours, theirs) : List.of(theirs, ours)));
    }
    List<SortKey> keys = order(IntStream.rangeClosed(0, time).boxed().toList());
    int[] order = RowOrder.of(new Batch(both, both.get(0).length()), keys);
    boolean[] startsKey = new boolean[order.length];
    for (int key = 0; key < time; key++) {
      Cells.markChanges(both.get(key).gather(order, order.length), startsKey);
    }
    int[] matches = new int[lefts.rowCount()];
    for (int i = 0, latest = NO_MATCH; i < order.length; i++) {
      int row = order[i];
      latest = startsKey[i] ? NO_MATCH : latest;
      if (row >= firstLeft && row - firstLeft < matches.length) {
        matches[row - firstLeft] = latest;
      } else {
        latest = row - firstRight;
      }
    }
    // Null times sort last, so a right row that has one has matched only left rows that have too.
    for (int key = 0; key <= time; key++) {
      Column column = lefts.column(left.compared.get(key));
      boolean needsValue = column.mayHaveNulls() && (key == time || !nullsMatch.get(key));
      for (int row = 0; needsValue && row < matches.length; row++) {
        matches[row] = column.isNull(row) ? NO_MATCH : matches[row];
      }
    }
    return matches;
  }
}
