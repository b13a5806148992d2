package dev.paceline.rdd;

import static dev.paceline.rdd.Fixtures.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.testing.SharedRddContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedRddContext.class)
class TransformationsTest {
  private final RddContext context;

  TransformationsTest(RddContext context) {
    this.context = context;
  }

  @Test
  void nothingRunsBeforeAnAction() {
    LongAccumulator calls = context.longAccumulator();
    Rdd<Integer> rdd = Fixtures.countedIn(calls, context.parallelize(upTo(3))).distinct();
    assertThat(rdd.toDebugString()).isNotEmpty();
    assertThat(calls.value()).isZero();
    assertThat(rdd.count()).isEqualTo(3);
  }

  @Test
  void parallelizeSlicesAsSparkDoesAndCopiesTheList() {
    List<Integer> list = new ArrayList<>(upTo(5));
    Rdd<Integer> rdd = context.parallelize(list, 3);
    list.clear();
    assertThat(rdd.glom().collect()).containsExactly(List.of(0), List.of(1, 2), List.of(3, 4));
  }

  @Test
  void rangeHandlesStepsAndTheEndsOfLong() {
    assertThat(context.range(0, 10, 3, 3).collect()).containsExactly(0L, 3L, 6L, 9L);
    assertThat(context.range(5, 0, -2).collect()).containsExactly(5L, 3L, 1L);
    assertThat(context.range(5, 5).collect()).isEmpty();
    assertThat(context.range(5, 0).collect()).isEmpty();
    assertThat(context.range(Long.MIN_VALUE, Long.MAX_VALUE, 1L << 62, 3).collect())
        .containsExactly(Long.MIN_VALUE, -(1L << 62), 0L, 1L << 62);
    assertThat(context.range(Long.MIN_VALUE, Long.MAX_VALUE, 1, 1).first())
        .isEqualTo(Long.MIN_VALUE);
    assertThatThrownBy(() -> context.range(0, 1, 0)).hasMessageContaining("step");
  }

  @Test
  void partitionIndexIsTheRddsOwnEvenUnderAUnion() {
    Rdd<Integer> indexes =
        context.parallelize(upTo(2), 2).mapPartitionsWithIndex((i, rows) -> List.of(i).iterator());
    assertThat(indexes.union(indexes).collect()).containsExactly(0, 1, 0, 1);
  }

  @Test
  void coalesceKeepsOrderAndOnlyAShuffleAddsPartitions() {
    Rdd<Integer> rdd = context.parallelize(upTo(100), 5);
    assertThat(rdd.coalesce(2).getNumPartitions()).isEqualTo(2);
    assertThat(rdd.coalesce(2).collect()).isEqualTo(upTo(100));
    assertThat(rdd.coalesce(9).getNumPartitions()).isEqualTo(5);
    assertThat(rdd.coalesce(10, true).glom().map(List::size).collect())
        .hasSize(10)
        .containsOnly(10);
    assertThatThrownBy(() -> rdd.repartition(0)).hasMessageContaining("must be from 1");
  }

  @Test
  void zipNeedsTheSameShape() {
    Rdd<Integer> rdd = context.parallelize(upTo(3), 2);
    assertThat(rdd.zip(rdd.map(n -> "#" + n)).collect())
        .containsExactly(Pair.of(0, "#0"), Pair.of(1, "#1"), Pair.of(2, "#2"));
    assertThatThrownBy(() -> rdd.zip(rdd.filter(n -> n > 0)).count())
        .hasMessageContaining("same number of elements");
    assertThatThrownBy(() -> rdd.zip(rdd.coalesce(1)).count())
        .hasMessageContaining("unequal numbers of partitions: [2, 1]");
  }

  @Test
  void numberingMatchesSpark() {
    Rdd<String> rdd = context.parallelize(List.of("a", "b", "c", "d", "e"), 3);
    assertThat(rdd.zipWithIndex().values().collect()).containsExactly(0L, 1L, 2L, 3L, 4L);
    assertThat(rdd.zipWithUniqueId().values().collect()).containsExactly(0L, 1L, 4L, 2L, 5L);
  }

  @Test
  void sampleIsSeededAndOfTheRightSize() {
    Rdd<Long> rdd = context.range(0, 20_000, 1, 4);
    assertThat(rdd.sample(false, 0.1, 7).collect())
        .doesNotHaveDuplicates()
        .hasSizeBetween(1800, 2200)
        .isEqualTo(rdd.sample(false, 0.1, 7).collect())
        .isNotEqualTo(rdd.sample(false, 0.1, 8).collect());
    assertThat(rdd.sample(true, 2.5, 7).count()).isBetween(49_000L, 51_000L);
    assertThat(context.range(0, 10).sample(true, 1000, 7).count()).isBetween(9_500L, 10_500L);
    assertThat(rdd.sample(false, 0).count()).isZero();
    assertThat(rdd.sample(false, 1).count()).isEqualTo(20_000);
    assertThatThrownBy(() -> rdd.sample(false, 1.5)).hasMessageContaining("fraction");
  }

  @Test
  void groupsAndSortsByAFunction() {
    Rdd<String> words = context.parallelize(List.of("pear", "fig", "plum", "apple"), 2);
    assertThat(words.groupBy(String::length).collectAsMap())
        .isEqualTo(Map.of(3, List.of("fig"), 4, List.of("pear", "plum"), 5, List.of("apple")));
    assertThat(words.sortBy(String::length, false, 2).collect())
        .containsExactly("apple", "pear", "plum", "fig");
  }

  @Test
  void nullsAreElementsLikeAnyOther() {
    Rdd<String> rdd = context.parallelize(Arrays.asList(null, "a", null), 2);
    assertThat(rdd.filter(s -> true).cache().collect()).containsExactly(null, "a", null);
    assertThat(rdd.distinct().collect()).containsExactlyInAnyOrder(null, "a");
    assertThat(rdd.countByValue()).containsEntry(null, 2L);
    assertThat(rdd.first()).isNull();
    assertThat(rdd.reduce((a, b) -> a)).isNull();
  }

  @Test
  void emptyRddSurvivesEveryKindOfStep() {
    PairRdd<String, String> empty = context.<String>emptyRDD().keyBy(s -> s);
    assertThat(empty.getNumPartitions()).isZero();
    assertThat(empty.groupByKey().join(empty).sortByKey().coalesce(2).collect()).isEmpty();
    assertThat(empty.cartesian(empty).zipWithIndex().isEmpty()).isTrue();
    assertThat(empty.toLocalIterator()).isExhausted();
  }

  @Test
  void debugStringShowsStagesAndLines() {
    Rdd<Integer> numbers = context.parallelize(upTo(9), 3).setName("numbers").cache();
    Rdd<?> sums = numbers.keyBy(n -> n % 2).reduceByKey(Integer::sum, 2);
    assertThat(sums.toDebugString().replaceAll("TransformationsTest.java:\\d+", "HERE"))
        .isEqualTo(
            """
            (2) reduceByKey at HERE
             |  reduceByKey at HERE [shuffle]
             |  +-(3) reduceByKey at HERE
             |     |  keyBy at HERE
             |     |  numbers: parallelize at HERE [persisted]\
            """);
  }

  @Test
  void lineageOfTenThousandNarrowStepsRuns() {
    Rdd<Long> rdd = context.range(0, 4);
    for (int i = 0; i < 10_000; i++) {
      rdd = i % 2 == 0 ? rdd.map(n -> n + 1) : rdd.flatMap(n -> List.of(n + 1).iterator());
    }
    assertThat(rdd.collect()).containsExactly(10_000L, 10_001L, 10_002L, 10_003L);
    assertThat(rdd.first()).isEqualTo(10_000);
    assertThat(rdd.toDebugString()).hasLineCount(10_001);
  }

  @Test
  @InOneJvm("Spark would take minutes")
  void lineageOfTenThousandShufflesRuns() {
    PairRdd<Long, Long> rdd = context.range(0, 2, 1, 1).keyBy(n -> n);
    for (int i = 0; i < 10_000; i++) {
      rdd = rdd.mapToPair(Pair::swap).partitionBy(new HashPartitioner(1));
    }
    assertThat(rdd.values().collect()).containsExactly(0L, 1L);
    assertThat(rdd.toDebugString()).hasLineCount(20_002);
  }

  @Test
  void rddsOfDifferentContextsDoNotMix() {
    try (RddContext other = RddContext.local(1)) {
      assertThatThrownBy(() -> context.range(0, 1).union(other.range(0, 1)))
          .hasMessageContaining("different contexts");
    }
  }

  @Test
  void numbersStayNumbersAlongAChain() {
    DoubleRdd numbers = context.parallelizeDoubles(List.of(1.0, 2.0, 2.0, 3.0, 4.0), 2);
    DoubleRdd small = context.parallelizeDoubles(List.of(1.0, 3.0));
    DoubleRdd rest = numbers.subtract(small, new HashPartitioner(3));
    assertThat(rest.getNumPartitions()).isEqualTo(3);
    assertThat(rest.sum()).isEqualTo(8);
    assertThat(numbers.intersection(small).coalesce(3, true).mean()).isEqualTo(2);
    assertThat(numbers.distinct(1).sample(false, 1).unpersist(true).sum()).isEqualTo(10);
  }
}
