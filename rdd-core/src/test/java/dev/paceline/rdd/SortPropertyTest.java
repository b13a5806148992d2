package dev.paceline.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/**
 * Sorting is stable and agrees with {@code List.sort} for each kind of key that it treats apart.
 */
class SortPropertyTest {
  private static final double[] ODD_DOUBLES = {
    0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.MIN_VALUE
  };

  enum KeyKind {
    FEW_INTS,
    ANY_INTS,
    ANY_LONGS,
    CLUSTERED_LONGS,
    DOUBLES,
    PREFIXED_TEXT,
    ODD_TEXT,
    DATES;

    Object next(SplittableRandom random) {
      return switch (this) {
        case FEW_INTS -> random.nextInt(-5, 5);
        case ANY_INTS -> random.nextInt();
        case ANY_LONGS -> random.nextLong();
        case CLUSTERED_LONGS ->
            (random.nextBoolean() ? Long.MIN_VALUE : 1L << 62) + random.nextInt(900);
        case DOUBLES ->
            random.nextInt(9) == 0 ? ODD_DOUBLES[random.nextInt(6)] : random.nextDouble(-1e3, 1e3);
        case PREFIXED_TEXT -> "customer/" + random.nextInt(2) + "/order/" + random.nextInt(3000);
        case ODD_TEXT ->
            random
                .ints(random.nextInt(12), 0, 6)
                .mapToObj(i -> String.valueOf("\0a\u00fe\u00ff\u0100\uffff".charAt(i)))
                .collect(Collectors.joining());
        case DATES -> LocalDate.ofEpochDay(random.nextInt(400));
      };
    }
  }

  @Property(tries = 96, seed = "4")
  @SuppressWarnings("unchecked")
  void sortByKeyIsAStableSort(
      @ForAll KeyKind kind,
      @ForAll boolean ascending,
      @ForAll boolean spilling,
      @ForAll @IntRange(min = 1, max = 3) int partitions) {
    SplittableRandom random = new SplittableRandom(kind.name().hashCode() + partitions);
    List<Pair<Object, Integer>> rows = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      rows.add(Pair.of(kind.next(random), i));
    }
    RddConfig config = Fixtures.twoThreads().withMemoryLimit(spilling ? 10_000 : 1 << 28);
    try (RddContext context = RddContext.create(config)) {
      var sorted = context.parallelizePairs(rows, 4).sortByKey(ascending, partitions).collect();

      Comparator<Pair<Object, Integer>> order =
          (a, b) -> ((Comparable<Object>) a.key()).compareTo(b.key());
      rows.sort(ascending ? order : order.reversed());
      assertThat(sorted).isEqualTo(rows);
    }
  }
}
