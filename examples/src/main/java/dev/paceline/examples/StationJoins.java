package dev.paceline.examples;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.Broadcast;
import dev.paceline.rdd.HashPartitioner;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.Partitioner;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import java.util.Map;
import java.util.TreeMap;

/** Counts trips by the town that they start in, joining them to stations in three ways. */
public final class StationJoins {
  private StationJoins() {}

  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      String folder = Arguments.dataFolder(args);
      PairRdd<Integer, Trip> trips = Trip.read(context, folder).keyBy(Trip::startTerminal).cache();
      PairRdd<Integer, Station> stations = Station.read(context, folder).cache();

      // Paid for once, and worth it if the trips are joined or grouped by terminal again and again.
      Partitioner byTerminal = new HashPartitioner(4);
      PairRdd<Integer, Trip> placedTrips = trips.partitionBy(byTerminal).cache();
      PairRdd<Integer, Station> placedStations = stations.partitionBy(byTerminal).cache();
      System.out.println(placedTrips.count() + " trips, " + placedStations.count() + " stations");

      ShuffleMeter meter = new ShuffleMeter();
      context.addListener(meter);

      // Both sides are shuffled.
      print(trips.join(stations).map(row -> row.value().value().town()));
      System.out.println(meter.report("plain"));

      // Both sides already have the same partitioner, so neither moves.
      print(placedTrips.join(placedStations).map(row -> row.value().value().town()));
      System.out.println(meter.report("co-partitioned"));

      // Every task gets all of the small side, so the large one need not be placed at all.
      Broadcast<Map<Integer, Station>> byId = context.broadcast(stations.collectAsMap());
      print(
          trips
              .keys()
              .filter(id -> byId.value().containsKey(id))
              .map(id -> requireNonNull(byId.value().get(id)).town()));
      System.out.println(meter.report("broadcast"));
    }
  }

  /** Counting shuffles a row for each town and partition, whichever way the join went. */
  private static void print(Rdd<String> towns) {
    System.out.println(new TreeMap<>(towns.countByValue()));
  }
}
