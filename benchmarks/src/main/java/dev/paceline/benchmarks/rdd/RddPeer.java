package dev.paceline.benchmarks.rdd;

import dev.paceline.rdd.HashPartitioner;
import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;

/**
 * Paceline's side of the {@link RddRace}. The class of this name in {@code benchmarks/spark} is its
 * twin.
 */
public final class RddPeer {
  private static final int PARTITIONS = 4;
  private static final int PAGE_RANK_ROUNDS = 10;

  private final RddContext context;
  private final String folder;

  private RddPeer(RddContext context, String folder) {
    this.context = context;
    this.folder = folder;
  }

  /** Takes the name of a job, the folder of inputs and the number of rounds. */
  public static void main(String[] args) {
    try (RddContext context = RddContext.local(2)) {
      if (args[0].equals("STARTUP")) {
        long answer = countWords(context.parallelize(List.of("a b", "b c", "c c"), 2));
        System.out.println(System.currentTimeMillis() + " " + answer);
        return;
      }
      LongSupplier job = new RddPeer(context, args[1]).prepare(args[0]);
      for (int round = Integer.parseInt(args[2]); round > 0; round--) {
        // Lets the engine drop what the last round shuffled.
        System.gc();
        long start = System.nanoTime();
        long answer = job.getAsLong();
        System.out.println((double) (System.nanoTime() - start) / 1e6 + " " + answer);
      }
    }
  }

  private LongSupplier prepare(String job) {
    if (job.equals("WORD_COUNT")) {
      return () -> countWords(context.textFile(folder + "/text.txt", PARTITIONS));
    }
    if (job.equals("JOIN")) {
      PairRdd<Long, Long> orders = cached("orders.txt");
      PairRdd<Long, Long> customers = cached("customers.txt");
      return () -> join(orders, customers);
    }
    return switch (job) {
      case "AGGREGATE_BY_KEY" -> on(cached("readings.txt"), RddPeer::aggregateByKey);
      case "SORT_BY_KEY" -> on(cached("unsorted.txt"), RddPeer::sortByKey);
      case "PAGE_RANK" -> on(cached("links.txt"), RddPeer::pageRank);
      default -> throw new IllegalArgumentException("There is no job " + job);
    };
  }

  private static <T> LongSupplier on(T input, ToLongFunction<T> job) {
    return () -> job.applyAsLong(input);
  }

  private PairRdd<Long, Long> cached(String file) {
    PairRdd<Long, Long> pairs =
        context
            .textFile(folder + "/" + file, PARTITIONS)
            .map(line -> line.split(" ", 2))
            .mapToPair(fields -> Pair.of(Long.valueOf(fields[0]), Long.valueOf(fields[1])))
            .coalesce(PARTITIONS)
            .cache();
    pairs.count();
    return pairs;
  }

  private static long countWords(Rdd<String> lines) {
    return lines
        .flatMap(line -> Arrays.asList(line.split(" ", -1)).iterator())
        .mapToPair(word -> Pair.of(word, 1))
        .reduceByKey(Integer::sum, PARTITIONS)
        .map(count -> (long) count.key().hashCode() * count.value())
        .reduce(Long::sum);
  }

  private static long aggregateByKey(PairRdd<Long, Long> readings) {
    return readings
        .aggregateByKey(
            new long[2],
            PARTITIONS,
            (total, value) -> {
              total[0] += value;
              total[1]++;
              return total;
            },
            (total, other) -> {
              total[0] += other[0];
              total[1] += other[1];
              return total;
            })
        .map(mean -> mean.key() * (mean.value()[0] / mean.value()[1]))
        .reduce(Long::sum);
  }

  private static long join(PairRdd<Long, Long> orders, PairRdd<Long, Long> customers) {
    return orders
        .join(customers, PARTITIONS)
        .map(row -> row.key() + row.value().key() * row.value().value())
        .reduce(Long::sum);
  }

  /** Returns a hash of the rows that depends on their order, but not on where partitions end. */
  private static long sortByKey(PairRdd<Long, Long> rows) {
    List<long[]> partitions =
        rows.sortByKey(true, PARTITIONS)
            .mapPartitions(
                sorted -> {
                  long hash = 0;
                  long scale = 1;
                  while (sorted.hasNext()) {
                    Pair<Long, Long> row = sorted.next();
                    hash = 31 * hash + row.key() + row.value();
                    scale *= 31;
                  }
                  return List.of(new long[] {hash, scale}).iterator();
                })
            .collect();
    long hash = 0;
    for (long[] partition : partitions) {
      hash = hash * partition[1] + partition[0];
    }
    return hash;
  }

  /** Returns a sum weighted by page, rounded as the order of additions differs. */
  private static long pageRank(PairRdd<Long, Long> edges) {
    HashPartitioner byPage = new HashPartitioner(PARTITIONS);
    PairRdd<Long, Iterable<Long>> links = edges.groupByKey(byPage).cache();
    PairRdd<Long, Double> ranks = links.mapValues(targets -> 1.0);
    for (int round = 0; round < PAGE_RANK_ROUNDS; round++) {
      ranks =
          links
              .join(ranks)
              .values()
              .flatMapToPair(page -> contributions(page.key(), page.value()))
              .reduceByKey(byPage, Double::sum)
              .mapValues(sum -> 0.15 + 0.85 * sum);
    }
    double weighted =
        ranks.map(page -> page.value() * (double) (page.key() % 1000)).reduce(Double::sum);
    links.unpersist();
    return Math.round(weighted);
  }

  private static Iterator<Pair<Long, Double>> contributions(Iterable<Long> targets, double rank) {
    int count = 0;
    for (Iterator<Long> each = targets.iterator(); each.hasNext(); each.next()) {
      count++;
    }
    Double share = rank / count;
    List<Pair<Long, Double>> shares = new ArrayList<>(count);
    for (Long target : targets) {
      shares.add(Pair.of(target, share));
    }
    return shares.iterator();
  }
}
