package dev.paceline.rdd;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingLong;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** An operation on rows, written once for an RDD and once for a list. {@code n} is from 1 to 6. */
@SuppressWarnings("ImmutableEnumChecker")
enum Operation {
  MAP(
      (rdd, other, n) -> rdd.mapToPair(row -> Pair.of(row.key() / n, row.value() + 1)),
      (rows, others, n) -> rows.stream().map(row -> Pair.of(row.key() / n, row.value() + 1))),
  FILTER(
      (rdd, other, n) -> rdd.filter(row -> row.value() != n),
      (rows, others, n) -> rows.stream().filter(row -> row.value() != n)),
  FLAT_MAP_VALUES(
      (rdd, other, n) ->
          rdd.flatMapValues(v -> LongStream.range(0, Math.floorMod(v, 3)).iterator()),
      (rows, others, n) ->
          rows.stream()
              .flatMap(
                  row ->
                      LongStream.range(0, Math.floorMod(row.value(), 3))
                          .mapToObj(v -> Pair.of(row.key(), v)))),
  UNION(
      (rdd, other, n) -> rdd.union(other),
      (rows, others, n) -> Stream.concat(rows.stream(), others.stream())),
  SELF_UNION(
      (rdd, other, n) -> rdd.union(rdd.mapValues(v -> -v)),
      (rows, others, n) ->
          rows.stream().flatMap(row -> Stream.of(row, Pair.of(row.key(), -row.value())))),
  DISTINCT((rdd, other, n) -> rdd.distinct(n), (rows, others, n) -> rows.stream().distinct()),
  INTERSECTION(
      (rdd, other, n) -> rdd.intersection(other),
      (rows, others, n) -> rows.stream().filter(others::contains).distinct()),
  SUBTRACT(
      (rdd, other, n) -> rdd.subtract(other, n),
      (rows, others, n) -> rows.stream().filter(row -> !others.contains(row))),
  SUBTRACT_BY_KEY(
      (rdd, other, n) -> rdd.subtractByKey(other),
      (rows, others, n) -> rows.stream().filter(row -> valuesOf(row.key(), others).isEmpty())),
  CARTESIAN(
      (rdd, other, n) ->
          rdd.coalesce(2)
              .cartesian(other.coalesce(2))
              .filter(both -> both.key().key() == both.value().key() + n)
              .mapToPair(both -> Pair.of(both.key().key(), both.value().value())),
      (rows, others, n) ->
          rows.stream()
              .flatMap(
                  row -> valuesOf(row.key() - n, others).stream().map(v -> Pair.of(row.key(), v)))),
  COALESCE((rdd, other, n) -> rdd.coalesce(n), Operation::same),
  REPARTITION((rdd, other, n) -> rdd.repartition(n), Operation::same),
  PARTITION_BY((rdd, other, n) -> rdd.partitionBy(new HashPartitioner(n)), Operation::same),
  SORT_BY_KEY((rdd, other, n) -> rdd.sortByKey(n % 2 == 0, n), Operation::same),
  SORTED_INDEX(
      (rdd, other, n) ->
          rdd.sortByKey(true, n)
              .zipWithIndex()
              .mapToPair(row -> Pair.of(row.key().key(), row.value())),
      (rows, others, n) -> {
        List<Integer> keys = rows.stream().map(Pair::key).sorted().toList();
        return IntStream.range(0, keys.size()).mapToObj(i -> Pair.of(keys.get(i), (long) i));
      }),
  PERSIST(
      (rdd, other, n) -> rdd.mapValues(v -> v).persist(StorageLevel.valueOf(levels().get(n - 1))),
      Operation::same),
  FAIL((rdd, other, n) -> PairRdd.fromRdd(Fixtures.failing(rdd, n % 3 + 1)), Operation::same),
  REDUCE_BY_KEY((rdd, other, n) -> rdd.reduceByKey(Long::sum), Operation::sums),
  FOLD_BY_KEY((rdd, other, n) -> rdd.foldByKey(0L, n, Long::sum), Operation::sums),
  AGGREGATE_INTO_LISTS(
      (rdd, other, n) ->
          rdd.<List<Long>>aggregateByKey(new ArrayList<>(), n, ByKey::append, ByKey::appendAll)
              .mapValues(Operation::sum),
      Operation::sums),
  REDUCE_IN_PLACE(
      (rdd, other, n) ->
          rdd.mapValues(v -> new long[] {v})
              .cache()
              .reduceByKey(
                  (a, b) -> {
                    a[0] += b[0];
                    return a;
                  })
              .mapValues(a -> a[0]),
      Operation::sums),
  GROUP_BY_KEY((rdd, other, n) -> rdd.groupByKey(n).mapValues(Operation::sum), Operation::sums),
  COGROUP(
      (rdd, other, n) ->
          rdd.cogroup(other).mapValues(both -> sum(both.key()) + 7 * sum(both.value())),
      (rows, others, n) ->
          sums(
              Stream.concat(
                      rows.stream(), others.stream().map(r -> Pair.of(r.key(), 7 * r.value())))
                  .toList(),
              others,
              n)),
  JOIN(
      (rdd, other, n) -> rdd.join(other).mapValues(both -> mix(both.key(), both.value())),
      (rows, others, n) -> join(rows, others, false, false)),
  LEFT_JOIN(
      (rdd, other, n) ->
          rdd.leftOuterJoin(other, n).mapValues(both -> mix(both.key(), both.value().orElse(-1L))),
      (rows, others, n) -> join(rows, others, true, false)),
  RIGHT_JOIN(
      (rdd, other, n) ->
          rdd.rightOuterJoin(other).mapValues(both -> mix(both.key().orElse(-1L), both.value())),
      (rows, others, n) -> join(rows, others, false, true)),
  FULL_JOIN(
      (rdd, other, n) ->
          rdd.fullOuterJoin(other, n)
              .mapValues(both -> mix(both.key().orElse(-1L), both.value().orElse(-1L))),
      (rows, others, n) -> join(rows, others, true, true));

  static final Comparator<Pair<Integer, Long>> ROW_ORDER =
      (Comparator<Pair<Integer, Long>> & Serializable)
          (a, b) -> a.key().equals(b.key()) ? a.value().compareTo(b.value()) : a.key() - b.key();

  interface OnRdd {
    PairRdd<Integer, Long> apply(PairRdd<Integer, Long> rdd, PairRdd<Integer, Long> other, int n);
  }

  interface OnList {
    Stream<Pair<Integer, Long>> apply(
        List<Pair<Integer, Long>> rows, List<Pair<Integer, Long>> others, int n);
  }

  private final OnRdd onRdd;
  private final OnList onList;

  Operation(OnRdd onRdd, OnList onList) {
    this.onRdd = onRdd;
    this.onList = onList;
  }

  PairRdd<Integer, Long> apply(PairRdd<Integer, Long> rdd, PairRdd<Integer, Long> other, int n) {
    return onRdd.apply(rdd, other, n);
  }

  List<Pair<Integer, Long>> model(
      List<Pair<Integer, Long>> rows, List<Pair<Integer, Long>> others, int n) {
    return onList.apply(rows, others, n).toList();
  }

  private static Stream<Pair<Integer, Long>> same(
      List<Pair<Integer, Long>> rows, List<Pair<Integer, Long>> unusedOthers, int unusedN) {
    return rows.stream();
  }

  private static Stream<Pair<Integer, Long>> sums(
      List<Pair<Integer, Long>> rows, List<Pair<Integer, Long>> unusedOthers, int unusedN) {
    return rows.stream()
        .collect(groupingBy(Pair::key, summingLong(Pair::value)))
        .entrySet()
        .stream()
        .map(entry -> Pair.of(entry.getKey(), entry.getValue()));
  }

  private static Stream<Pair<Integer, Long>> join(
      List<Pair<Integer, Long>> lefts,
      List<Pair<Integer, Long>> rights,
      boolean keepLeft,
      boolean keepRight) {
    List<Pair<Integer, Long>> rows = new ArrayList<>();
    for (Pair<Integer, Long> left : lefts) {
      List<Long> matches = valuesOf(left.key(), rights);
      for (long right : matches.isEmpty() && keepLeft ? List.of(-1L) : matches) {
        rows.add(Pair.of(left.key(), mix(left.value(), right)));
      }
    }
    for (Pair<Integer, Long> right : rights) {
      if (keepRight && valuesOf(right.key(), lefts).isEmpty()) {
        rows.add(Pair.of(right.key(), mix(-1, right.value())));
      }
    }
    return rows.stream();
  }

  private static List<Long> valuesOf(int key, List<Pair<Integer, Long>> rows) {
    return rows.stream().filter(row -> row.key() == key).map(Pair::value).toList();
  }

  private static List<String> levels() {
    return List.of(
        "MEMORY_ONLY",
        "MEMORY_ONLY_SER",
        "MEMORY_AND_DISK",
        "MEMORY_AND_DISK_SER",
        "DISK_ONLY",
        "OFF_HEAP");
  }

  private static long mix(long left, long right) {
    return 10 * left + right;
  }

  private static long sum(Iterable<Long> values) {
    return StreamSupport.stream(values.spliterator(), false).mapToLong(v -> v).sum();
  }
}
