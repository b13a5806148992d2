package dev.paceline.plan.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.rdd.internal.lineage.Iterators;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StretchesTest {
  private static final List<DataType> TYPES = List.of(DataType.INTEGER);
  private static final int ROWS = 3 * Rows.MAX_COUNT + 5;
  private static final Batch NUMBERS =
      new Batch(List.of(new IntColumn(IntStream.range(0, ROWS).toArray(), ROWS, null)), ROWS);

  @Test
  void aBatchThatWasOnlyCutUpIsNotCopied() {
    List<Batch> batches = Iterators.toList(RowSource.of(NUMBERS).batches(TYPES, 100));

    assertThat(batches).hasSize(1);
    assertThat(batches.get(0).column(0)).isSameAs(NUMBERS.column(0));
  }

  @Test
  void gapsAndRepeatsEndAStretch() {
    List<RowSource> parts =
        List.of(
            RowSource.of(NUMBERS, 0, 5000),
            RowSource.of(NUMBERS, 5001, 9000),
            RowSource.of(NUMBERS, 8999, ROWS));

    assertThat(valuesOf(RowSource.ofEach(parts.iterator(), part -> part)))
        .containsExactly(
            LongStream.concat(
                    LongStream.range(0, 9000).filter(i -> i != 5000), LongStream.range(8999, ROWS))
                .toArray());
  }

  @Test
  void rowsInAReusedBufferAreCopiedBeforeMoreAreRead() {
    RowPicker picker = new RowPicker();
    int[] second = {1};
    RowSource picked =
        RowSource.of(NUMBERS)
            .map(
                rows ->
                    rows.vector(0).selection().offset() == 0 ? rows : picker.pick(rows, second, 1));

    assertThat(valuesOf(picked))
        .hasSize(Rows.MAX_COUNT + 3)
        .endsWith(
            Rows.MAX_COUNT - 1, Rows.MAX_COUNT + 1, 2 * Rows.MAX_COUNT + 1, 3 * Rows.MAX_COUNT + 1);
  }

  private static long[] valuesOf(RowSource rows) {
    return ((IntegerColumn)
            Batch.concat(TYPES, Iterators.toList(rows.batches(TYPES, 100))).column(0))
        .toLongs();
  }
}
