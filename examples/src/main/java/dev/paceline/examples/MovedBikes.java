package dev.paceline.examples;

import dev.paceline.rdd.Rdd;
import dev.paceline.sql.Paceline;
import dev.paceline.sql.Row;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds where bikes were taken from by van: the stations at which a bike's trip ended although its
 * next trip starts elsewhere. SQL reads the trips, an RDD follows each bike, and SQL sums up.
 */
public final class MovedBikes {
  private record Ride(long bike, LocalDateTime startDate, String startStation, String endStation) {}

  private record Move(long bike, String origin, String destination) {}

  private MovedBikes() {}

  public static void main(String[] args) {
    try (Paceline db = Paceline.open(Arguments.dataFolder(args))) {
      Rdd<Move> moves =
          db.sql("SELECT bike, start_date, start_station, end_station FROM trips")
              .rdd(Ride.class)
              .groupBy(Ride::bike)
              .values()
              .flatMap(rides -> movesBetween(rides).iterator());
      db.registerTable("moves", moves, Move.class);

      String busiest =
          "SELECT origin, count(*) AS n FROM moves GROUP BY ALL ORDER BY n DESC, origin LIMIT ?";
      for (Row row : db.sql(busiest, 5).rows()) {
        System.out.println(row.getString("origin") + ": " + row.getLong("n"));
      }
    }
  }

  private static List<Move> movesBetween(Iterable<Ride> ridesOfOneBike) {
    List<Ride> rides = new ArrayList<>();
    ridesOfOneBike.forEach(rides::add);
    rides.sort(Comparator.comparing(Ride::startDate));
    List<Move> moves = new ArrayList<>();
    for (int i = 1; i < rides.size(); i++) {
      String left = rides.get(i - 1).endStation();
      Ride next = rides.get(i);
      if (!left.equals(next.startStation())) {
        moves.add(new Move(next.bike(), left, next.startStation()));
      }
    }
    return moves;
  }
}
