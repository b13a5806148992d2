package dev.paceline.plan.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.StaticMethod;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Public, as generated code calls it. */
public class ProjectionTest {
  private static final ColumnRef NAME = new ColumnRef(0, DataType.VARCHAR, false);
  private static final ColumnRef WIDTH = new ColumnRef(1, DataType.INTEGER, false);
  private static final int MAX_BYTES = 3 << 20;

  public static String padded(String name, long width) {
    return name + " ".repeat((int) width);
  }

  @ParameterizedTest
  @EnumSource(Tier.class)
  void vectorsShrinkForLongTextsAndGrowAgain(Tier tier) {
    IntUnaryOperator width = row -> row >= 1000 && row < 1300 ? 30_000 : 1;
    try (Tier.Forced forced = tier.force()) {
      assertThat(counts(names(3 * Rows.MAX_COUNT, width), WIDTH, width)).endsWith(Rows.MAX_COUNT);
    }
  }

  @Test
  void shortTextsFillWholeVectors() {
    assertThat(counts(names(Rows.MAX_COUNT + 1, row -> 100), WIDTH, row -> 100))
        .containsExactly(Rows.MAX_COUNT, 1);
  }

  @Test
  void aRowBeyondTheLimitComesAlone() {
    assertThat(counts(names(3, row -> 2 << 20), WIDTH, row -> 2 << 20)).containsExactly(1, 1, 1);
  }

  @Test
  void longResultsAreNotKeptForEachEntryOfADictionary() {
    Batch plain = names(400, row -> 0);
    Batch coded = new Batch(List.of(DictionaryResult.asDictionary(plain.column(0))), 400);

    assertThat(counts(coded, Literal.of(30_000), row -> 30_000)).hasSizeGreaterThan(4);
  }

  private static Batch names(int count, IntUnaryOperator width) {
    List<List<String>> names = IntStream.range(0, count).mapToObj(i -> List.of("n" + i)).toList();
    return new Batch(
        List.of(
            Batch.ofRows(List.of(DataType.VARCHAR), names).column(0),
            new IntColumn(IntStream.range(0, count).map(width).toArray(), count, null)),
        count);
  }

  /** Checks every row and the size of every vector, and returns the vectors' counts. */
  private static List<Integer> counts(Batch input, Expression width, IntUnaryOperator expected) {
    StaticMethod method = StaticMethod.of(ProjectionTest.class, "padded");
    Expression padded = Call.of("padded", method, DataType.VARCHAR, NAME, width);
    RowSource output = Projection.of(RowSource.of(input), List.of(NAME, padded));
    List<Integer> counts = new ArrayList<>();
    int row = 0;
    for (Rows rows = output.next(); rows != null; rows = output.next()) {
      Column names = rows.vector(0).materialize(rows.count());
      Column texts = rows.vector(1).materialize(rows.count());
      assertThat(texts.sizeInBytes()).isLessThan(MAX_BYTES);
      for (int i = 0; i < rows.count(); i++, row++) {
        assertThat(JavaValues.get(names, DataType.VARCHAR, i)).isEqualTo("n" + row);
        assertThat(JavaValues.get(texts, DataType.VARCHAR, i))
            .isEqualTo(padded("n" + row, expected.applyAsInt(row)));
      }
      counts.add(rows.count());
    }
    assertThat(row).isEqualTo(input.rowCount());
    return counts;
  }
}
