package dev.paceline.plan.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.RandomData;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class ColumnsPropertyTest {
  private static final List<DataType> TYPES =
      List.of(
          DataType.BOOLEAN,
          DataType.BIGINT,
          DataType.decimal(38, 3),
          DataType.DOUBLE,
          DataType.VARCHAR,
          DataType.DATE,
          DataType.TIMESTAMP);

  @Property(tries = 200, seed = "5", shrinking = ShrinkingMode.OFF)
  void slicingGatheringAndJoiningKeepValuesInEveryEncoding(@ForAll long seed) {
    RandomData random = new RandomData(seed);
    List<Batch> parts =
        Stream.generate(() -> random.batch(TYPES, random.below(150)))
            .limit(random.below(4))
            .toList();
    List<List<Object>> rows = Model.rows(TYPES, parts);
    Batch whole = Batch.concat(TYPES, parts);
    int from = random.below(rows.size() + 1);
    int to = from + random.below(rows.size() - from + 1);
    int[] picked =
        IntStream.range(0, rows.size()).map(unused -> random.below(rows.size())).toArray();

    assertThat(Model.rows(TYPES, List.of(whole))).isEqualTo(rows);
    assertThat(Model.rows(TYPES, List.of(whole.slice(from, to)))).isEqualTo(rows.subList(from, to));
    assertThat(
            Model.rows(
                TYPES,
                List.of(
                    Batch.concat(
                        TYPES, List.of(whole.slice(0, from), whole.slice(from, rows.size()))))))
        .isEqualTo(rows);
    assertThat(Model.rows(TYPES, List.of(whole.gather(picked, picked.length))))
        .isEqualTo(IntStream.of(picked).mapToObj(rows::get).toList());
    assertThat(whole.slice(from, to).column(1).nullCount())
        .isEqualTo(rows.subList(from, to).stream().filter(row -> row.get(1) == null).count());
  }
}
