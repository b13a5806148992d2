package dev.paceline.plan.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.vector.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CodeSelectorTest {
  /** Codes 0, 1, 2, null, 1. A null's slot holds code 0. */
  private static final IntegerColumn CODES =
      IntegerColumn.narrowest(new long[] {0, 1, 2, 0, 1}, 5, new long[] {0b10111});

  /** Later rounds find the kernels that earlier ones have compiled, with other bounds. */
  @ParameterizedTest
  @EnumSource(Tier.class)
  void followsEachDictionaryThatComesBy(Tier tier) {
    try (Tier.Forced forced = tier.force()) {
      for (int round = 0; round < 3; round++) {
        Tester isX =
            new Tester(
                new Comparison(
                    Comparison.Operator.EQUAL,
                    new ColumnRef(0, DataType.VARCHAR, true),
                    Literal.of("x")));

        assertThat(selected(isX, coded("x", "y", "xx"))).containsExactly(0);
        assertThat(selected(isX, coded("y", "x", ""))).containsExactly(1, 4);
        assertThat(selected(isX, coded("a", "b", "c"))).isEmpty();
        assertThat(selected(isX, coded("x", "y", "x"))).containsExactly(0, 2);
        assertThat(selected(isX, coded("y", "z", "x").flatten())).containsExactly(2);
      }
    }
  }

  private static DictionaryColumn coded(String... entries) {
    Batch dictionary =
        Batch.ofRows(List.of(DataType.VARCHAR), Stream.of(entries).map(List::of).toList());
    Column texts = dictionary.column(0);
    return new DictionaryColumn(
        CODES, texts instanceof DictionaryColumn encoded ? encoded.flatten() : (TextColumn) texts);
  }

  private static int[] selected(Tester tester, Column column) {
    int[] positions = new int[Rows.MAX_COUNT];
    Rows rows = Rows.of(new Batch(List.of(column), column.length()));
    return Arrays.copyOf(positions, tester.select(rows, positions));
  }
}
