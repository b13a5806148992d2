package dev.paceline.benchmarks.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Spark's side of the RDD race. Paceline's class of this name is its twin, line for line. */
public final class RddPeer {
  private static final int PARTITIONS = 4;
  private static final int PAGE_RANK_ROUNDS = 10;

  private final JavaSparkContext context;
  private final String folder;

  private RddPeer(JavaSparkContext context, String folder) {
    this.context = context;
    this.folder = folder;
  }

  /** Takes the name of a job, the folder of inputs and the number of rounds. */
  public static void main(String[] args) {
    SparkConf conf =
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("race")
            .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    try (JavaSparkContext context = new JavaSparkContext(conf)) {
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
      JavaPairRDD<Long, Long> orders = cached("orders.txt");
      JavaPairRDD<Long, Long> customers = cached("customers.txt");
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

  private JavaPairRDD<Long, Long> cached(String file) {
    JavaPairRDD<Long, Long> pairs =
        context
            .textFile(folder + "/" + file, PARTITIONS)
            .map(line -> line.split(" ", 2))
            .mapToPair(fields -> new Tuple2<>(Long.valueOf(fields[0]), Long.valueOf(fields[1])))
            .coalesce(PARTITIONS)
            .cache();
    pairs.count();
    return pairs;
  }

  private static long countWords(JavaRDD<String> lines) {
    return lines
        .flatMap(line -> Arrays.asList(line.split(" ", -1)).iterator())
        .mapToPair(word -> new Tuple2<>(word, 1))
        .reduceByKey(Integer::sum, PARTITIONS)
        .map(count -> (long) count._1().hashCode() * count._2())
        .reduce(Long::sum);
  }

  private static long aggregateByKey(JavaPairRDD<Long, Long> readings) {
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
        .map(mean -> mean._1() * (mean._2()[0] / mean._2()[1]))
        .reduce(Long::sum);
  }

  private static long join(JavaPairRDD<Long, Long> orders, JavaPairRDD<Long, Long> customers) {
    return orders
        .join(customers, PARTITIONS)
        .map(row -> row._1() + row._2()._1() * row._2()._2())
        .reduce(Long::sum);
  }

  /** Returns a hash of the rows that depends on their order, but not on where partitions end. */
  private static long sortByKey(JavaPairRDD<Long, Long> rows) {
    List<long[]> partitions =
        rows.sortByKey(true, PARTITIONS)
            .mapPartitions(
                sorted -> {
                  long hash = 0;
                  long scale = 1;
                  while (sorted.hasNext()) {
                    Tuple2<Long, Long> row = sorted.next();
                    hash = 31 * hash + row._1() + row._2();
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
  private static long pageRank(JavaPairRDD<Long, Long> edges) {
    HashPartitioner byPage = new HashPartitioner(PARTITIONS);
    JavaPairRDD<Long, Iterable<Long>> links = edges.groupByKey(byPage).cache();
    JavaPairRDD<Long, Double> ranks = links.mapValues(targets -> 1.0);
    for (int round = 0; round < PAGE_RANK_ROUNDS; round++) {
      ranks =
          links
              .join(ranks)
              .values()
              .flatMapToPair(page -> contributions(page._1(), page._2()))
              .reduceByKey(byPage, Double::sum)
              .mapValues(sum -> 0.15 + 0.85 * sum);
    }
    double weighted =
        ranks.map(page -> page._2() * (double) (page._1() % 1000)).reduce(Double::sum);
    links.unpersist();
    return Math.round(weighted);
  }

  private static Iterator<Tuple2<Long, Double>> contributions(Iterable<Long> targets, double rank) {
    int count = 0;
    for (Iterator<Long> each = targets.iterator(); each.hasNext(); each.next()) {
      count++;
    }
    Double share = rank / count;
    List<Tuple2<Long, Double>> shares = new ArrayList<>(count);
    for (Long target : targets) {
      shares.add(new Tuple2<>(target, share));
    }
    return shares.iterator();
  }
}
