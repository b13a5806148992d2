package dev.paceline.rdd;

import static dev.paceline.rdd.Fixtures.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.testing.SharedRddContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedRddContext.class)
class PairRddTest {
  private record Station(String city, int id) {}

  private static final class ByTens extends Partitioner {
    @Override
    public int numPartitions() {
      return 3;
    }

    @Override
    public int getPartition(Object key) {
      return (Integer) key / 10;
    }
  }

  private final RddContext context;
  private final PairRdd<Integer, Integer> byLastDigit;

  PairRddTest(RddContext context) {
    this.context = context;
    this.byLastDigit = context.parallelize(upTo(1000), 4).keyBy(n -> n % 10);
  }

  @Test
  void combiningHappensBeforeTheShuffleAndGroupingAfter() {
    assertThat(JobLog.of(context, byLastDigit.reduceByKey(Integer::sum)::count).shuffledRows())
        .isEqualTo(4 * 10);
    assertThat(JobLog.of(context, byLastDigit.groupByKey()::count).shuffledRows()).isEqualTo(1000);
  }

  @Test
  void partitionerSurvivesOnlyWhatKeepsTheKeys() {
    PairRdd<Integer, Integer> rdd = byLastDigit.partitionBy(new HashPartitioner(3));
    assertThat(
            rdd.mapValues(v -> v)
                .filter(p -> true)
                .flatMapValues(v -> upTo(1).iterator())
                .partitioner())
        .contains(new HashPartitioner(3));
    assertThat(rdd.union(rdd).partitioner()).contains(new HashPartitioner(3));
    assertThat(rdd.map(p -> p).partitioner()).isEmpty();
    assertThat(rdd.mapToPair(p -> p).partitioner()).isEmpty();
    assertThat(rdd.coalesce(2).partitioner()).isEmpty();
  }

  @Test
  void coPartitionedInputsAreNotShuffled() {
    PairRdd<Integer, Integer> large = byLastDigit.partitionBy(new HashPartitioner(3));
    PairRdd<Integer, Integer> small = context.parallelize(upTo(5)).keyBy(n -> n);
    assertThat(large.count()).isEqualTo(1000);

    assertThat(JobLog.of(context, large.join(small)::count).shuffledRows()).isEqualTo(5);
    assertThat(JobLog.of(context, large.cogroup(large.reduceByKey(Math::max))::count).stages())
        .hasSize(1);
  }

  @Test
  void lookupComputesOnePartitionWhenItCan() {
    PairRdd<Integer, Integer> sorted = byLastDigit.sortByKey(true, 5);
    assertThat(sorted.lookup(7)).hasSize(100).startsWith(7, 17).isEqualTo(byLastDigit.lookup(7));
    assertThat(JobLog.of(context, () -> sorted.lookup(3)).stages())
        .extracting(StageMetrics::tasks)
        .containsExactly(1);
    assertThat(sorted.lookup(99)).isEmpty();
  }

  @Test
  void mutableZeroIsNeverShared() {
    StringBuilder zero = new StringBuilder(">");
    var letters =
        context
            .parallelizePairs(List.of(Pair.of(1, "a"), Pair.of(2, "b"), Pair.of(1, "c")), 1)
            .aggregateByKey(zero, StringBuilder::append, StringBuilder::append)
            .mapValues(StringBuilder::toString);
    zero.append("changed later");
    assertThat(letters.collectAsMap()).isEqualTo(Map.of(1, ">ac", 2, ">b"));
  }

  @Test
  void changingWhatAShuffleDeliveredDoesNotChangeItsNextReading() {
    var counters = byLastDigit.mapValues(v -> new int[1]).partitionBy(new HashPartitioner(2));
    Rdd<Integer> bumped = counters.values().map(counter -> ++counter[0]);
    assertThat(bumped.collect()).containsOnly(1);
    assertThat(bumped.collect()).containsOnly(1);
  }

  @Test
  void combineByKeyMergesInPartitionOrder() {
    var joined =
        context
            .parallelize(upTo(6), 3)
            .keyBy(n -> n % 2)
            .combineByKey(String::valueOf, (text, n) -> text + n, (a, b) -> a + "|" + b);
    assertThat(joined.collectAsMap()).isEqualTo(Map.of(0, "0|2|4", 1, "1|3|5"));
  }

  @Test
  void combinersMayChangeTheirClassOrBecomeNull() {
    List<Pair<String, Object>> rows =
        List.of(
            Pair.of("a", 1),
            Pair.of("b", 2),
            Pair.of("c", 3),
            Pair.of("a", 4L),
            Pair.of("b", null));
    assertThat(context.parallelizePairs(rows, 1).reduceByKey((first, last) -> last, 1).collect())
        .containsExactly(Pair.of("a", 4L), Pair.of("b", null), Pair.of("c", 3));
  }

  @Test
  void textKeysOfEveryLengthAndAlphabetStayApart() {
    List<Object> keys = new ArrayList<>(Arrays.asList(null, 0));
    for (int length = 0; length < 19; length++) {
      for (String letter : List.of("\0", "a", "ÿ", "Ā", "š")) {
        keys.add(letter + "a".repeat(length));
        keys.add("\0".repeat(length) + letter);
        keys.add(letter.repeat(length));
      }
    }
    Map<Object, Long> expected = new HashMap<>();
    keys.forEach(key -> expected.merge(key, 1L, Long::sum));
    assertThat(context.parallelize(keys, 1).countByValue()).isEqualTo(expected);
  }

  @Test
  void recordsAndMixedNumbersWorkAsKeys() {
    List<Object> keys =
        List.of(1, 1L, 1L << 32, 0L, 0, new Station("Lyon", 1), new Station("Lyon", 1), -1L, 1);
    assertThat(context.parallelize(keys, 1).keyBy(key -> key).countByKey())
        .isEqualTo(keys.stream().collect(Collectors.groupingBy(key -> key, Collectors.counting())));
  }

  @Test
  void customPartitionerPlacesAndSortsWithinPartitions() {
    var rdd = context.parallelize(List.of(25, 3, 21, 1), 2).keyBy(n -> n);
    assertThat(rdd.repartitionAndSortWithinPartitions(new ByTens()).keys().glom().collect())
        .containsExactly(List.of(1, 3), List.of(), List.of(21, 25));
    assertThat(
            rdd.repartitionAndSortWithinPartitions(new ByTens(), Comparator.reverseOrder())
                .keys()
                .collect())
        .containsExactly(3, 1, 25, 21);
  }

  @Test
  void rangesAreBalancedEvenIfTheInputIsNot() {
    Rdd<Long> skewed = context.range(0, 30_000, 1, 1).union(context.range(30_000, 32_000, 1, 9));
    assertThat(skewed.keyBy(n -> n).sortByKey(true, 4).glom().map(List::size).collect())
        .hasSize(4)
        .allSatisfy(size -> assertThat(size).isBetween(5000, 11_000));
  }

  @Test
  void badKeysAndPartitionersAreNamed() {
    assertThatThrownBy(byLastDigit.keyBy(p -> new byte[1]).groupByKey()::count)
        .hasMessageContaining("An array cannot be a key");
    assertThatThrownBy(() -> byLastDigit.keyBy(p -> new Station("", 1)).sortByKey().count())
        .hasMessageContaining("Station has no natural order. Pass a Comparator.");
    assertThatThrownBy(byLastDigit.keyBy(p -> 30).partitionBy(new ByTens())::count)
        .hasMessageContaining("chose partition 3, but there are only partitions 0 to 2");
  }
}
