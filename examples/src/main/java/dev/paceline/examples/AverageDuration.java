package dev.paceline.examples;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.RddContext;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds the average trip duration at each station in two ways. {@code groupByKey} shuffles every
 * duration; {@code aggregateByKey} shuffles one sum for each station and partition.
 */
public final class AverageDuration {
  private AverageDuration() {}

  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      ShuffleMeter meter = new ShuffleMeter();
      context.addListener(meter);
      PairRdd<String, Integer> durations =
          Trip.read(context, Arguments.dataFolder(args))
              .mapToPair(trip -> Pair.of(trip.startStation(), trip.duration()))
              .cache();

      Map<String, Mean> grouped =
          durations.groupByKey().mapValues(AverageDuration::meanOf).collectAsMap();
      System.out.println(meter.report("groupByKey"));

      Map<String, Mean> aggregated =
          durations.aggregateByKey(Mean.EMPTY, Mean::add, Mean::merge).collectAsMap();
      System.out.println(meter.report("aggregateByKey"));

      System.out.println("The two agree: " + grouped.equals(aggregated));
      new TreeMap<>(aggregated)
          .forEach(
              (station, mean) ->
                  System.out.printf(
                      "%s: %d s over %d trips%n", station, (long) mean.value(), mean.count()));
    }
  }

  private static Mean meanOf(Iterable<Integer> durations) {
    Mean mean = Mean.EMPTY;
    for (int duration : durations) {
      mean = mean.add(duration);
    }
    return mean;
  }
}
