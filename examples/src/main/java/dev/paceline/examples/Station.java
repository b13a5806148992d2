package dev.paceline.examples;

import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.RddContext;
import java.io.Serializable;

/** A place where bikes dock. A trip's terminal is a station's id. */
record Station(int id, String name, double latitude, double longitude, String town)
    implements Serializable {
  private static final double EARTH_RADIUS_KM = 6371;

  /** Reads the stations by id, once each although several files may list one. */
  static PairRdd<Integer, Station> read(RddContext context, String folder) {
    return context
        .textFile(folder + "/stations*")
        .filter(line -> !line.startsWith("station_id,"))
        .map(Station::parse)
        .distinct()
        .keyBy(Station::id);
  }

  private static Station parse(String line) {
    String[] fields = line.split(",", -1);
    return new Station(
        Integer.parseInt(fields[0]),
        fields[1],
        Double.parseDouble(fields[2]),
        Double.parseDouble(fields[3]),
        fields[5]);
  }

  /** Returns the distance as the crow flies, by the haversine formula. */
  double kilometresTo(Station other) {
    double north = Math.sin(Math.toRadians(other.latitude - latitude) / 2);
    double east = Math.sin(Math.toRadians(other.longitude - longitude) / 2);
    double narrowing =
        Math.cos(Math.toRadians(latitude)) * Math.cos(Math.toRadians(other.latitude));
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(north * north + narrowing * east * east));
  }
}
