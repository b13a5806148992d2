package dev.paceline.plan.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Comparison.Operator;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ConjunctionTest {
  private static final int VECTORS = 400;
  private static final ColumnRef FIRST = new ColumnRef(0, DataType.BIGINT, false);
  private static final ColumnRef SECOND = new ColumnRef(1, DataType.BIGINT, false);

  /** Both columns count from 0 to 199. */
  private final Rows rows = counting(200);

  @Test
  void aTestThatCanFailStaysBehindItsGuardHoweverMuchItRejects() {
    Expression guard = new Comparison(Operator.LESS, FIRST, Literal.of(128));
    Expression weak = new Comparison(Operator.NOT_EQUAL, SECOND, Literal.of(1));
    Expression narrowed = new NumericCast(FIRST, DataType.TINYINT);
    Expression strong = new Comparison(Operator.LESS, narrowed, Literal.of(3));
    Conjunction filter = new Conjunction(Logical.and(List.of(weak, guard, strong)), List.of());

    for (int vector = 0; vector < VECTORS; vector++) {
      assertThat(kept(filter)).containsExactly(0, 2);
    }
  }

  @Test
  void aHintThatRejectsNothingIsSeldomTriedAndChangesNoRow() {
    AtomicInteger tries = new AtomicInteger();
    RowSelector useless =
        (offered, positions) -> {
          tries.incrementAndGet();
          Arrays.setAll(positions, position -> position);
          return offered.count();
        };
    Expression last = new Comparison(Operator.GREATER, FIRST, Literal.of(197));
    Conjunction filter = new Conjunction(last, List.of(useless));

    for (int vector = 0; vector < VECTORS; vector++) {
      assertThat(kept(filter)).containsExactly(198, 199);
    }
    assertThat(tries.get()).isBetween(3, VECTORS / 8);
  }

  private long[] kept(Conjunction filter) {
    return ((IntegerColumn) filter.filter(rows).materialize().column(1)).toLongs();
  }

  private static Rows counting(int count) {
    IntegerColumn column =
        IntegerColumn.narrowest(LongStream.range(0, count).toArray(), count, null);
    return Rows.of(new Batch(List.of(column, column), count));
  }
}
