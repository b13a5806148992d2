package dev.paceline.examples;

import dev.paceline.rdd.RddContext;
import java.util.Comparator;

/**
 * Finds each station's first trip with {@code reduceByKey}, which needs neither lists nor a sort.
 */
public final class FirstTrips {
  /** Times are to the minute, so ids settle ties and make the answer the same in any order. */
  private static final Comparator<Trip> BY_START =
      Comparator.comparing(Trip::start).thenComparingInt(Trip::id);

  private FirstTrips() {}

  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      Trip.read(context, Arguments.dataFolder(args))
          .keyBy(Trip::startStation)
          .reduceByKey((a, b) -> BY_START.compare(a, b) <= 0 ? a : b)
          .sortByKey()
          .values()
          .map(trip -> "%s: trip %d at %s".formatted(trip.startStation(), trip.id(), trip.start()))
          .collect()
          .forEach(System.out::println);
    }
  }
}
