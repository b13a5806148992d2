package dev.paceline.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Random chains of operations agree with plain collections, however the engine is squeezed. */
class OperationChainPropertyTest {
  record Call(Operation operation, int n) {}

  record Setup(int threads, long memory, boolean java, boolean compressed) {
    RddContext start() {
      RddConfig config =
          RddConfig.defaults().withThreads(threads).withMemoryLimit(memory).withClosureCheck();
      config = java ? config.withJavaSerialization() : config;
      return RddContext.create(compressed ? config.withCompression() : config);
    }
  }

  @Provide
  Arbitrary<Setup> setups() {
    return Combinators.combine(
            Arbitraries.integers().between(1, 3),
            Arbitraries.of(1L, 20_000L, 200_000L, 1L << 28),
            Arbitraries.of(false, false, false, true),
            Arbitraries.of(false, true))
        .as(Setup::new);
  }

  @Provide
  Arbitrary<List<Call>> chains() {
    return Combinators.combine(
            Arbitraries.of(Operation.class), Arbitraries.integers().between(1, 6))
        .as(Call::new)
        .list()
        .ofMinSize(1)
        .ofMaxSize(7);
  }

  @Property(tries = 250, seed = "4", edgeCases = EdgeCasesMode.NONE, maxDiscardRatio = 100)
  void chainAgreesWithCollections(
      @ForAll("setups") Setup setup,
      @ForAll("chains") List<Call> chain,
      @ForAll @IntRange(min = 1, max = 7) int partitions,
      @ForAll @Size(2) List<@IntRange(max = 150) Integer> sizes,
      @ForAll long seed) {
    Assume.that(!Fixtures.onCluster() || seed % 25 == 0); // There, each stage takes a while.
    List<Pair<Integer, Long>> expected = rows(sizes.get(0), seed);
    List<Pair<Integer, Long>> others = rows(sizes.get(1) / 2, seed + 1);
    try (RddContext context = setup.start()) {
      PairRdd<Integer, Long> rdd = context.parallelizePairs(expected, partitions);
      PairRdd<Integer, Long> other = context.parallelizePairs(others, 8 - partitions);
      for (Call call : chain) {
        rdd = call.operation.apply(rdd, other, call.n);
        expected = call.operation.model(expected, others, call.n);
      }
      expected = sorted(expected);

      // The first two push elements through, the second over reused stages; the others pull.
      assertThat(sorted(rdd.collect())).isEqualTo(expected);
      assertThat(rdd.count()).isEqualTo(expected.size());
      assertThat(sorted(rdd.take(Integer.MAX_VALUE))).isEqualTo(expected);
      assertThat(rdd.takeOrdered(5, Operation.ROW_ORDER))
          .isEqualTo(expected.subList(0, Math.min(5, expected.size())));
      assertKeysAreWhereThePartitionerSays(rdd);

      context.stop();
      assertThat(context.memoryBudget().used()).isZero();
    }
  }

  private static void assertKeysAreWhereThePartitionerSays(PairRdd<Integer, Long> rdd) {
    List<List<Pair<Integer, Long>>> partitions = rdd.glom().collect();
    for (int i = 0; rdd.partitioner().isPresent() && i < partitions.size(); i++) {
      for (Pair<Integer, Long> row : partitions.get(i)) {
        assertThat(rdd.partitioner().get().getPartition(row.key())).isEqualTo(i);
      }
    }
  }

  private static List<Pair<Integer, Long>> rows(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, count)
        .mapToObj(i -> Pair.of(random.nextInt(-20, 40), random.nextLong(6)))
        .toList();
  }

  private static List<Pair<Integer, Long>> sorted(List<Pair<Integer, Long>> rows) {
    return rows.stream().sorted(Operation.ROW_ORDER).toList();
  }
}
