package dev.paceline.plan.internal.hash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JoinTableTest {
  /** The strides lead to an array, to ranks in a bitmap, and to hashing in and beyond the cache. */
  @ParameterizedTest
  @CsvSource({
    "1, 5000, BIGINT",
    "37, 5000, BIGINT",
    "9001, 5000, BIGINT",
    "9001, 150000, BIGINT",
    "37, 50, BIGINT",
    "1, 50, VARCHAR",
    "1, 40000, VARCHAR"
  })
  void everyKindOfTableFindsTheRowsOfEachKey(long stride, int size, String kind) {
    DataType type = kind.equals("VARCHAR") ? DataType.VARCHAR : DataType.BIGINT;
    Random random = new Random(size);
    Batch build = keys(type, random.longs(size, -size, size).map(key -> key * stride).toArray());
    Batch probe =
        keys(
            type,
            random
                .longs(Rows.MAX_COUNT, -20L * size, 20L * size)
                .map(key -> key * stride)
                .toArray());
    Map<Object, List<Integer>> rowsByKey =
        IntStream.range(0, size)
            .boxed()
            .collect(Collectors.groupingBy(row -> JavaValues.get(build.column(0), type, row)));
    JoinTable table = new JoinTable(build, List.of(new JoinTable.Key(0, type, false)));

    int[] positions = new int[Rows.MAX_COUNT];
    int[] ids = new int[Rows.MAX_COUNT];
    int found = table.newLookup(List.of(0)).find(Rows.of(probe), positions, ids);

    List<Integer> matched = new ArrayList<>();
    for (int row = 0; row < probe.rowCount(); row++) {
      List<Integer> expected = rowsByKey.get(JavaValues.get(probe.column(0), type, row));
      if (expected != null) {
        int id = ids[matched.size()];
        assertThat(IntStream.range(table.start(id), table.start(id + 1)).map(table::rowAt))
            .isEqualTo(expected);
        matched.add(row);
      }
    }
    assertThat(Arrays.stream(positions, 0, found)).isNotEmpty().isEqualTo(matched);
    // Few rows pass, so the second vector is tested with a branch.
    RowSelector filter = table.newFilter(0, 0);
    for (int vector = 0; vector < 2; vector++) {
      assertThat(Arrays.stream(positions, 0, filter.select(Rows.of(probe), positions)))
          .containsAll(matched)
          .hasSizeLessThan(Rows.MAX_COUNT / 4);
    }
  }

  private static Batch keys(DataType type, long[] values) {
    return type.equals(DataType.BIGINT)
        ? new Batch(List.of(IntegerColumn.narrowest(values, values.length, null)), values.length)
        : Batch.ofRows(
            List.of(type), Arrays.stream(values).mapToObj(key -> List.of("key " + key)).toList());
  }
}
