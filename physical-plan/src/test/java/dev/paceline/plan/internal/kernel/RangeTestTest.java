package dev.paceline.plan.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.plan.internal.vector.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class RangeTestTest {
  private static final ColumnRef COLUMN = new ColumnRef(0, DataType.BIGINT, true);

  @Property(tries = 200, seed = "5", shrinking = ShrinkingMode.OFF)
  void bothFormsSelectWhatTheGeneralKernelDoes(@ForAll long seed) {
    RandomData random = new RandomData(seed);
    List<Object> values = random.values(DataType.BIGINT, 60);
    Expression condition =
        Logical.and(
            Stream.generate(() -> comparison(random, values)).limit(1 + random.below(3)).toList());
    Batch batch = new Batch(List.of(random.column(DataType.BIGINT, values)), values.size());
    Rows rows =
        Rows.of(
            batch.gather(
                IntStream.range(0, Rows.MAX_COUNT).map(i -> i % 60).toArray(), Rows.MAX_COUNT));

    try (Tier.Forced forced = (seed % 2 == 0 ? Tier.COMPILED : Tier.INTERPRETED).force()) {
      Tester tester = new Tester(condition);
      int[] first = selected(tester, rows);
      // After a vector of which few passed, the next one takes the form with a branch.
      int[] second = selected(tester, rows);
      assertThat(selected(new Tester(new Not(new Not(condition))), rows))
          .as("%s on %s", condition, values)
          .isEqualTo(first)
          .isEqualTo(second);
    }
  }

  private static Expression comparison(RandomData random, List<Object> values) {
    Literal bound =
        new Literal(
            DataType.BIGINT,
            random.below(4) == 0 ? random.value(DataType.BIGINT, 63) : random.oneOf(values));
    Comparison.Operator operator = random.oneOf(List.of(Comparison.Operator.values()));
    return random.below(2) == 0
        ? new Comparison(operator, COLUMN, bound)
        : new Comparison(operator, bound, COLUMN);
  }

  private static int[] selected(Tester tester, Rows rows) {
    int[] positions = new int[Rows.MAX_COUNT];
    return Arrays.copyOf(positions, tester.select(rows, positions));
  }
}
