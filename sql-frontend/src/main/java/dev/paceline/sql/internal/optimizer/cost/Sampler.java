package dev.paceline.sql.internal.optimizer.cost;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.kernel.Tester;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.sql.internal.optimizer.algebra.ScanRel;
import dev.paceline.sql.internal.optimizer.algebra.Volatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;

/**
 * Tries a condition on some of a table's rows. Statistics cannot judge a LIKE, a function or a
 * comparison of two columns, and a guess can be wrong by enough to build the wrong side of a join.
 */
final class Sampler {
  private static final int ROWS = 1024;
  private static final int CHUNKS = 2;

  /** For columns whose values drift through the table, as dates do. */
  private static final int CLUSTERED_CHUNKS = 16;

  private Sampler() {}

  /** Empty if the condition cannot be evaluated before the query runs. */
  static OptionalDouble selectivity(Expression condition, ScanRel scan) {
    List<Chunk> chunks = scan.table().chunks();
    if (chunks.isEmpty()
        || !Volatility.isStable(condition)
        || Expressions.contains(condition, Parameter.class::isInstance)) {
      return OptionalDouble.empty();
    }
    List<Integer> positions = new ArrayList<>();
    Expression test =
        Expressions.substitute(
            condition,
            column -> {
              int position = scan.positionOf(column);
              if (!positions.contains(position)) {
                positions.add(position);
              }
              return ColumnRef.of(scan.table().schema(), position).at(positions.indexOf(position));
            });
    Tester tester = new Tester(test);
    int[] selected = new int[Rows.MAX_COUNT];
    int[] matches = {0};
    int tried = 0;
    boolean clustered =
        positions.stream().anyMatch(position -> isClustered(scan.table(), position));
    try {
      for (Batch sample : sample(chunks, positions, clustered ? CLUSTERED_CHUNKS : CHUNKS)) {
        RowSource.of(sample).forEach(rows -> matches[0] += tester.select(rows, selected));
        tried += sample.rowCount();
      }
    } catch (QueryException failure) {
      // Another condition may spare those rows; if none does, running the query reports it.
      return OptionalDouble.empty();
    }
    double least = 0.5 / (clustered ? CLUSTERED_CHUNKS : Math.max(1, tried));
    return OptionalDouble.of(matches[0] == 0 ? least : (double) matches[0] / tried);
  }

  /** Some values of a column that is not text, as {@link ColumnEstimate#position positions}. */
  static double[] values(ScanRel scan, ColumnRef column) {
    int position = scan.positionOf(column);
    List<Chunk> chunks = scan.table().chunks();
    List<Object> values = new ArrayList<>();
    if (isClustered(scan.table(), position)) {
      for (Chunk chunk : chunks) {
        chunk.range(position).ifPresent(range -> values.addAll(List.of(range.min(), range.max())));
      }
    } else {
      for (Batch sample : sample(chunks, List.of(position), CHUNKS)) {
        for (int row = 0; row < sample.rowCount(); row++) {
          Object value = JavaValues.get(sample.column(0), column.type(), row);
          if (value != null) {
            values.add(value);
          }
        }
      }
    }
    return values.stream()
        .mapToDouble(value -> ColumnEstimate.position(column.type(), value))
        .toArray();
  }

  /** Whether the first chunk and the last have no values in common. */
  private static boolean isClustered(TableData table, int position) {
    List<Chunk> chunks = table.chunks();
    if (chunks.size() <= CHUNKS) {
      return false;
    }
    DataType type = table.schema().type(position);
    ValueRange first = chunks.get(0).range(position).orElse(null);
    ValueRange last = chunks.get(chunks.size() - 1).range(position).orElse(null);
    return first != null
        && last != null
        && (ColumnEstimate.position(type, first.max()) < ColumnEstimate.position(type, last.min())
            || ColumnEstimate.position(type, last.max())
                < ColumnEstimate.position(type, first.min()));
  }

  private static List<Batch> sample(List<Chunk> chunks, List<Integer> positions, int wantedChunks) {
    int count = Math.min(wantedChunks, chunks.size());
    List<Batch> samples = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Chunk chunk = chunks.get((2 * i + 1) * chunks.size() / (2 * count));
      samples.add(spread(chunk.read(positions), ROWS / count));
    }
    return samples;
  }

  /** Rows from all over a batch, at uneven steps so as not to fall in with a period of the data. */
  private static Batch spread(Batch batch, int count) {
    int step = batch.rowCount() / count;
    if (step < 2) {
      return batch;
    }
    SplittableRandom random = new SplittableRandom(0);
    int[] rows = new int[count];
    Arrays.setAll(rows, i -> i * step + random.nextInt(step));
    return batch.gather(rows, rows.length);
  }
}
