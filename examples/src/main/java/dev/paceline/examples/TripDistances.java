package dev.paceline.examples;

import dev.paceline.rdd.Broadcast;
import dev.paceline.rdd.RddContext;
import java.util.Locale;
import java.util.Map;

/** Saves each trip's id and distance in kilometres to a new folder, the second argument. */
public final class TripDistances {
  private TripDistances() {}

  public static void main(String[] args) {
    String folder = Arguments.dataFolder(args);
    String output = args.length > 1 ? args[1] : "examples/target/trip-distances";
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      Broadcast<Map<Integer, Station>> stations =
          context.broadcast(Station.read(context, folder).collectAsMap());
      Trip.read(context, folder)
          .map(trip -> trip.id() + "," + distance(trip, stations.value()))
          .saveAsTextFile(output);
      System.out.println("Saved to " + output);
    }
  }

  /** Returns an empty field if either station is unknown. */
  private static String distance(Trip trip, Map<Integer, Station> stations) {
    Station from = stations.get(trip.startTerminal());
    Station to = stations.get(trip.endTerminal());
    return from == null || to == null
        ? ""
        : String.format(Locale.ROOT, "%.3f", from.kilometresTo(to));
  }
}
