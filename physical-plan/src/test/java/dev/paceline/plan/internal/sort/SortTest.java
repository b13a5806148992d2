package dev.paceline.plan.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.operator.RowRange;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.plan.internal.testing.Workspaces;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.lineage.Iterators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SortTest {
  private static final RddContext ROOMY = RddContext.local(1);
  private static final RddContext TIGHT =
      RddContext.create(RddConfig.defaults().withThreads(1).withMemoryLimit(1));

  private static final List<DataType> TYPES =
      List.of(
          DataType.BOOLEAN,
          DataType.INTEGER,
          DataType.BIGINT,
          DataType.decimal(38, 2),
          DataType.DOUBLE,
          DataType.VARCHAR,
          DataType.VARCHAR);

  private record Input(List<Batch> batches, List<SortKey> keys) {
    static Input random(long seed) {
      RandomData data = new RandomData(seed);
      int size = data.oneOf(List.of(3, 40, 700));
      return new Input(
          Stream.generate(() -> data.batch(TYPES, data.below(size))).limit(data.below(5)).toList(),
          Stream.generate(
                  () ->
                      new SortKey(data.below(TYPES.size()), data.below(2) == 0, data.below(2) == 0))
              .limit(1 + data.below(4))
              .toList());
    }

    List<List<Object>> expected() {
      return Model.rows(TYPES, batches).stream().sorted(this::compare).toList();
    }

    int compare(List<Object> left, List<Object> right) {
      for (SortKey key : keys) {
        Object a = left.get(key.column());
        Object b = right.get(key.column());
        int order =
            a == null || b == null
                ? Boolean.compare(a == null, b == null) * (key.nullsFirst() ? -1 : 1)
                : Model.compare(a, b) * (key.descending() ? -1 : 1);
        if (order != 0) {
          return order;
        }
      }
      return 0;
    }
  }

  private static List<List<Object>> sorted(List<Batch> batches, List<SortKey> keys) {
    return Model.rows(TYPES, Iterators.toList(RowOrder.sorted(TYPES, batches, keys).batches()));
  }

  @Property(tries = 200, seed = "1")
  void sortsStably(@ForAll long seed) {
    Input input = Input.random(seed);
    assertThat(sorted(input.batches, input.keys)).isEqualTo(input.expected());
  }

  @Property(tries = 100, seed = "6")
  void sortsRowsThatAreInTheOrderOfTheLastKeys(@ForAll long seed) {
    Input input = Input.random(seed);
    List<List<Object>> rows =
        new ArrayList<>(
            new Input(input.batches, input.keys.subList(1, input.keys.size())).expected());
    if (seed % 2 == 0 && !rows.isEmpty()) {
      Collections.swap(rows, new RandomData(seed).below(rows.size()), rows.size() - 1);
    }
    Input nearly = new Input(List.of(Batch.ofRows(TYPES, rows)), input.keys);
    assertThat(sorted(nearly.batches, nearly.keys)).isEqualTo(nearly.expected());
  }

  @Property(tries = 200, seed = "2")
  void keepsTheFirstRows(@ForAll long seed) {
    Input input = Input.random(seed);
    int limit = new RandomData(seed).oneOf(List.of(0, 1, 5, 100, 5000));
    for (RddContext context : List.of(ROOMY, TIGHT)) {
      List<Batch> top =
          Workspaces.run(
              context,
              workspace ->
                  new RowRange(
                      TopN.of(
                          RowSource.of(input.batches.iterator()),
                          TYPES,
                          input.keys,
                          limit,
                          workspace),
                      0,
                      limit));
      assertThat(Model.rows(TYPES, top)).isEqualTo(input.expected().stream().limit(limit).toList());
    }
  }

  @Property(tries = 100, seed = "3")
  void rangesSortedApartAreSortedTogether(@ForAll long seed) {
    Input input = Input.random(seed);
    List<RangeBounds.Sample> samples =
        input.batches.stream()
            .map(batch -> RangeBounds.sample(List.of(batch).iterator(), TYPES, 1))
            .toList();
    Batch all = Batch.concat(TYPES, input.batches);
    int[] ranges = RangeBounds.of(samples, TYPES, input.keys, 6, 1).route(all);
    List<List<Object>> rows = new ArrayList<>();
    for (int range = 0; range < 6; range++) {
      int wanted = range;
      int[] members = IntStream.range(0, ranges.length).filter(i -> ranges[i] == wanted).toArray();
      rows.addAll(sorted(List.of(all.gather(members, members.length)), input.keys));
    }
    assertThat(rows).isEqualTo(input.expected());
  }

  @Test
  void rangesAreEvenWhenTasksAreNot() {
    List<DataType> types = List.of(DataType.BIGINT);
    long[] values = LongStream.range(0, 200_000).toArray();
    Batch all = new Batch(List.of(new LongColumn(values, values.length, null)), values.length);
    List<RangeBounds.Sample> samples =
        Stream.of(all.slice(0, 5000), all.slice(5000, 200_000))
            .map(part -> RangeBounds.sample(RowSource.of(part).batches(), types, 4))
            .toList();
    int[] sizes = new int[4];
    for (int range :
        RangeBounds.of(samples, types, List.of(new SortKey(0, true, false)), 4, 1).route(all)) {
      sizes[range]++;
    }
    assertThat(IntStream.of(sizes)).allMatch(size -> size > 45_000 && size < 55_000);
  }

  @Test
  void ordersTextsThatShareLongPrefixesOrEndInZeros() {
    Random random = new Random(4);
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      texts.add("x".repeat(i < 4 ? 200_000 : random.nextInt(20)) + "\0".repeat(random.nextInt(9)));
    }
    List<DataType> types = List.of(DataType.VARCHAR);
    Batch batch = Batch.ofRows(types, texts.stream().map(List::of).toList());
    int[] order = RowOrder.of(batch, List.of(new SortKey(0, false, false)));
    assertThat(IntStream.of(order).mapToObj(texts::get).toList())
        .isEqualTo(texts.stream().sorted().toList());
  }

  @Test
  void ordersManySkewedNumbers() {
    long[] values = new Random(5).longs(100_000).map(x -> x >> (x & 63)).toArray();
    Batch batch = new Batch(List.of(new LongColumn(values, values.length, null)), values.length);
    int[] order = RowOrder.of(batch, List.of(new SortKey(0, false, false)));
    assertThat(IntStream.of(order).mapToLong(row -> values[row]).toArray())
        .isEqualTo(LongStream.of(values).sorted().toArray());
  }
}
