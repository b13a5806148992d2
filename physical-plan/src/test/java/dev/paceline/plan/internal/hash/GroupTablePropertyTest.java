package dev.paceline.plan.internal.hash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class GroupTablePropertyTest {
  private static final List<DataType> TYPES =
      List.of(
          DataType.BIGINT,
          DataType.BIGINT,
          DataType.INTEGER,
          DataType.VARCHAR,
          DataType.DOUBLE,
          DataType.decimal(38, 2));

  @Property(tries = 400, seed = "2", shrinking = ShrinkingMode.OFF)
  void groupsAreNumberedInOrderOfAppearance(@ForAll long seed) {
    RandomData random = new RandomData(seed);
    List<DataType> types =
        Stream.generate(() -> random.oneOf(TYPES)).limit(1 + random.below(3)).toList();
    check(
        types, Stream.generate(() -> random.batch(types, 1 + random.below(300))).limit(6).toList());
  }

  @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
  void denseKeysThatDriftOrJumpKeepTheirGroups(@ForAll long seed) {
    RandomData random = new RandomData(seed);
    List<DataType> types = Collections.nCopies(1 + random.below(2), DataType.BIGINT);
    long start =
        random.oneOf(
            List.of(
                0L,
                -50_000L,
                1L << 40,
                (1L << 61) - 9000,
                Long.MAX_VALUE - 9000,
                Long.MIN_VALUE + (1L << 32) - 9000));
    int step = random.oneOf(List.of(-7, -1, 0, 1, 3, 40));
    int spread = random.oneOf(List.of(1, 50, 30_000));
    List<Batch> batches = new ArrayList<>();
    for (long first = 0; first < 12_000; first += 3000) {
      long offset = first;
      Supplier<Column> keys =
          () ->
              new LongColumn(
                  LongStream.range(offset, offset + 3000)
                      .map(row -> start + row * step + random.below(spread))
                      .toArray(),
                  3000,
                  null);
      batches.add(new Batch(Stream.generate(keys).limit(types.size()).toList(), 3000));
      if (random.below(5) == 0) {
        batches.add(random.batch(types, 3));
      }
    }
    check(types, batches);
  }

  private static void check(List<DataType> types, List<Batch> batches) {
    GroupTable table = new GroupTable(IntStream.range(0, types.size()).boxed().toList(), types);
    Map<List<Object>, Integer> expected = new LinkedHashMap<>();
    for (Batch batch : batches) {
      int[] groups = new int[batch.rowCount()];
      table.assign(Rows.of(batch), groups);
      assertThat(groups)
          .isEqualTo(
              Model.rows(types, List.of(batch)).stream()
                  .mapToInt(
                      row ->
                          expected.computeIfAbsent(
                              row.stream().map(Model::canonical).toList(), key -> expected.size()))
                  .toArray());
    }
    assertThat(Model.rows(types, List.of(new Batch(table.keys(), table.size()))))
        .isEqualTo(List.copyOf(expected.keySet()));
  }
}
