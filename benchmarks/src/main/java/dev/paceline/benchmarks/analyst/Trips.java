package dev.paceline.benchmarks.analyst;

import dev.paceline.benchmarks.sql.CsvTable;

/** The tables of the sample generator, which are laid out as Bay Area Bike Share's are. */
public final class Trips {
  public static final CsvTable TRIPS =
      CsvTable.of(
          "trips",
          "Trip ID INTEGER",
          "Duration INTEGER",
          "Start Date TIMESTAMP",
          "Start Station STRING",
          "Start Terminal INTEGER",
          "End Date TIMESTAMP",
          "End Station STRING",
          "End Terminal INTEGER",
          "Bike # INTEGER",
          "Subscription Type STRING",
          "Zip Code STRING");

  static final CsvTable STATIONS =
      CsvTable.of(
          "stations",
          "station_id INTEGER",
          "name STRING",
          "lat DOUBLE",
          "long DOUBLE",
          "dockcount INTEGER",
          "landmark STRING",
          "installation STRING");

  private Trips() {}
}
