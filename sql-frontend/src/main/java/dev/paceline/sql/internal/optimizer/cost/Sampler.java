package dev.paceline.sql.internal.optimizer.cost;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.Chunk;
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
  private static final int CHUNKS = 2;
  private static final int ROWS_PER_CHUNK = 512;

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
    int count = Math.min(CHUNKS, chunks.size());
    try {
      for (int i = 0; i < count; i++) {
        Batch sample =
            spread(chunks.get((2 * i + 1) * chunks.size() / (2 * count)).read(positions));
        RowSource.of(sample).forEach(rows -> matches[0] += tester.select(rows, selected));
        tried += sample.rowCount();
      }
    } catch (QueryException failure) {
      // Another condition may spare those rows; if none does, running the query reports it.
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(Math.max(0.5, matches[0]) / Math.max(1, tried));
  }

  /** Rows from all over a batch, at uneven steps so as not to fall in with a period of the data. */
  private static Batch spread(Batch batch) {
    int step = batch.rowCount() / ROWS_PER_CHUNK;
    if (step < 2) {
      return batch;
    }
    SplittableRandom random = new SplittableRandom(0);
    int[] rows = new int[ROWS_PER_CHUNK];
    Arrays.setAll(rows, i -> i * step + random.nextInt(step));
    return batch.gather(rows, rows.length);
  }
}
