package dev.paceline.plan.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class KernelPropertyTest {
  @Property(tries = 600, seed = "1", shrinking = ShrinkingMode.OFF)
  void kernelsAgreeWithTheModelInEveryLayout(@ForAll long seed) {
    for (Tier tier : List.of(Tier.INTERPRETED, Tier.COMPILED)) {
      try (Tier.Forced forced = tier.force()) {
        checkAgainstTheModel(seed);
      }
    }
  }

  private static void checkAgainstTheModel(long seed) {
    RandomData random = new RandomData(seed);
    DataType type = random.below(3) == 0 ? DataType.BOOLEAN : random.oneOf(RandomExpressions.TYPES);
    Expression expression = new RandomExpressions(random).of(type, 1 + random.below(3));
    Projector projector = new Projector(expression);
    Tester tester = new Tester(expression);

    for (int layout = 0; layout < 2; layout++) {
      Batch batch = random.batch(RandomExpressions.TYPES, 12);
      List<List<Object>> input = Model.rows(RandomExpressions.TYPES, List.of(batch));
      List<Integer> good = new ArrayList<>();
      List<Object> expected = new ArrayList<>();
      for (int row = 0; row < input.size(); row++) {
        try {
          expected.add(Model.evaluate(expression, input.get(row)));
          good.add(row);
        } catch (ArithmeticException overflow) {
          Rows failing = Rows.of(batch, Selection.from(row), 1);
          assertThatThrownBy(
                  () -> projector.evaluate(failing), "%s on %s", expression, input.get(row))
              .isInstanceOf(QueryException.class)
              .hasMessageContaining("out of range");
        }
      }
      Rows rows =
          Rows.of(
              batch,
              Selection.of(good.stream().mapToInt(Integer::intValue).toArray()),
              good.size());
      Column actual = projector.evaluate(rows).materialize(rows.count());
      assertThat(
              IntStream.range(0, rows.count()).mapToObj(row -> JavaValues.get(actual, type, row)))
          .as("%s on %s", expression, input)
          .containsExactlyElementsOf(expected);
      if (type.equals(DataType.BOOLEAN)) {
        int[] positions = new int[Rows.MAX_COUNT];
        int passed = tester.select(rows, positions);
        assertThat(Arrays.copyOf(positions, passed))
            .isEqualTo(
                IntStream.range(0, expected.size())
                    .filter(row -> Objects.equals(expected.get(row), true))
                    .toArray());
      }
    }
  }
}
