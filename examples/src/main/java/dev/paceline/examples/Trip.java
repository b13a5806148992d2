package dev.paceline.examples;

import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;

/** One ride, as a line of a trips file describes it. */
record Trip(
    int id,
    int duration,
    LocalDateTime start,
    String startStation,
    int startTerminal,
    LocalDateTime end,
    String endStation,
    int endTerminal,
    int bike,
    String subscriberType,
    String zipCode)
    implements Serializable {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("M/d/yyyy H:mm");

  /** Reads {@code trips.csv}, or the files of the folder {@code trips}, without their headers. */
  static Rdd<String> lines(RddContext context, String folder) {
    return context.textFile(folder + "/trips*").filter(line -> !line.startsWith("Trip ID,"));
  }

  static Rdd<Trip> read(RddContext context, String folder) {
    return lines(context, folder).map(Trip::parse);
  }

  /** These files quote nothing. For CSV in general, use SQL. */
  static Trip parse(String line) {
    String[] fields = line.split(",", -1);
    if (fields.length != 11) {
      throw new IllegalArgumentException("A trip has 11 fields, but this does not: " + line);
    }
    return new Trip(
        Integer.parseInt(fields[0]),
        Integer.parseInt(fields[1]),
        LocalDateTime.parse(fields[2], TIME),
        fields[3],
        Integer.parseInt(fields[4]),
        LocalDateTime.parse(fields[5], TIME),
        fields[6],
        Integer.parseInt(fields[7]),
        Integer.parseInt(fields[8]),
        fields[9],
        fields[10]);
  }
}
