package dev.paceline.benchmarks.latency;

import dev.paceline.benchmarks.analyst.Trips;
import dev.paceline.benchmarks.answer.Rows;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Query;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** What a dashboard sends as its user picks a station, a span of days and a longest ride. */
final class DashboardQueries {
  private static final String TEMPLATE =
      """
      SELECT "End Station" AS destination, count(*) AS rides, avg("Duration") AS mean_seconds
      FROM trips
      WHERE "Start Station" = %s
        AND "Start Date" >= TIMESTAMP '%s 00:00:00' AND "Start Date" < TIMESTAMP '%s 00:00:00'
        AND "Duration" < %d
      GROUP BY "End Station"
      ORDER BY rides DESC, destination
      LIMIT 10\
      """;

  private DashboardQueries() {}

  /** Queries that all differ, with stations and days that occur in the folder's trips. */
  static List<Query> invent(Path folder, int count) throws SQLException {
    List<String> stations;
    List<String> days;
    try (Contender duckDb = JdbcContender.duckDbOnCsv(folder, 1)) {
      duckDb.load(Trips.TRIPS);
      stations = distinct(duckDb, "\"Start Station\"");
      days = distinct(duckDb, "CAST(\"Start Date\" AS DATE)");
    }
    if (stations.isEmpty() || days.isEmpty()) {
      throw new RaceException("There are no trips in " + folder + ".");
    }
    Random random = new Random(1);
    List<Query> queries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String station = Query.literal(stations.get(random.nextInt(stations.size())));
      LocalDate from = LocalDate.parse(days.get(random.nextInt(days.size())));
      LocalDate to = from.plusDays(7L + random.nextInt(180));
      queries.add(new Query("query " + (i + 1), TEMPLATE.formatted(station, from, to, 1800 + i)));
    }
    return queries;
  }

  private static List<String> distinct(Contender duckDb, String expression) throws SQLException {
    String sql = "SELECT DISTINCT %s AS v FROM trips WHERE v IS NOT NULL ORDER BY v";
    List<String> values = new ArrayList<>();
    try (Rows rows = duckDb.answer(sql.formatted(expression))) {
      for (var row = rows.next(); row != null; row = rows.next()) {
        values.add(String.valueOf(row.get(0)));
      }
    }
    return values;
  }
}
