package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.operator.FirstOccurrences;
import dev.paceline.plan.internal.spill.KeyedPieces;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the rows of a paged partition whose arguments no earlier row had. Over frames that start
 * with the partition, an aggregate of distinct values is the plain aggregate of those rows.
 */
final class FirstRows {
  private final List<DataType> types;
  private final List<Integer> columns;
  private final Workspace workspace;
  private final KeyedPieces pieces;
  private int rowCount;

  FirstRows(AggregateCall call, Workspace workspace) {
    this.workspace = workspace;
    types = call.arguments().stream().map(Expression::type).toList();
    columns = IntStream.range(0, types.size()).boxed().toList();
    pieces = new KeyedPieces(columns, FirstOccurrences.BYTES_PER_ROW, workspace);
  }

  /** Takes the arguments of the next page. */
  void add(Arguments arguments) {
    int[] taken = arguments.taken().rows();
    List<Column> numbered =
        new ArrayList<>(arguments.values().gather(taken, taken.length).columns());
    numbered.add(
        new IntColumn(
            IntStream.of(taken).map(row -> rowCount + row).toArray(), taken.length, null));
    pieces.add(new Batch(numbered, taken.length));
    rowCount += arguments.size();
  }

  /** A bit for each row of the partition. */
  BitSet finish() {
    BitSet firsts = new BitSet(rowCount);
    workspace.newClaim().settle(rowCount / Byte.SIZE);
    long[] numbers = new long[Rows.MAX_COUNT];
    pieces
        .finish(piece -> FirstOccurrences.of(piece, columns, types, workspace))
        .forEach(
            rows -> {
              rows.vector(columns.size()).readLongs(rows.count(), numbers);
              for (int i = 0; i < rows.count(); i++) {
                firsts.set((int) numbers[i]);
              }
            });
    return firsts;
  }
}
