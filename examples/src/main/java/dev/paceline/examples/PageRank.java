package dev.paceline.examples;

import dev.paceline.rdd.HashPartitioner;
import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.Partitioner;
import dev.paceline.rdd.RddContext;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.StreamSupport;

/**
 * Ranks four pages by their links, for as many rounds as the argument says.
 *
 * <p>The links are partitioned and cached once, and the ranks keep the same partitioner, so a round
 * shuffles only the contributions.
 */
public final class PageRank {
  private static final List<Pair<Integer, Integer>> LINKS =
      List.of(
          Pair.of(1, 3), Pair.of(2, 1), Pair.of(3, 1), Pair.of(3, 4), Pair.of(4, 1), Pair.of(4, 2));

  private PageRank() {}

  public static void main(String[] args) {
    int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 1;
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      rank(context.parallelizePairs(LINKS), rounds)
          .sortByKey()
          .collect()
          .forEach(
              page -> System.out.printf(Locale.ROOT, "page %d: %.3f%n", page.key(), page.value()));
    }
  }

  /** Ranks every page that links or is linked to. */
  static PairRdd<Integer, Double> rank(PairRdd<Integer, Integer> edges, int rounds) {
    Partitioner byPage = new HashPartitioner(Arguments.THREADS);
    PairRdd<Integer, List<Integer>> links =
        edges
            .cogroup(edges.mapToPair(Pair::swap), byPage)
            .mapValues(both -> listOf(both.key()))
            .cache();
    PairRdd<Integer, Double> ranks = links.mapValues(targets -> 1.0);
    for (int round = 0; round < rounds; round++) {
      PairRdd<Integer, Double> received =
          links
              .join(ranks)
              .values()
              .flatMapToPair(PageRank::contributions)
              .reduceByKey(byPage, Double::sum);
      // An outer join, as a page that nobody links to still has a rank to give.
      ranks =
          links.leftOuterJoin(received).mapValues(page -> 0.15 + 0.85 * page.value().orElse(0.0));
    }
    return ranks;
  }

  /** Shares a page's rank among the pages that it links to. */
  private static Iterator<Pair<Integer, Double>> contributions(Pair<List<Integer>, Double> page) {
    List<Integer> targets = page.key();
    return targets.stream()
        .map(target -> Pair.of(target, page.value() / targets.size()))
        .iterator();
  }

  private static List<Integer> listOf(Iterable<Integer> pages) {
    return StreamSupport.stream(pages.spliterator(), false).toList();
  }
}
