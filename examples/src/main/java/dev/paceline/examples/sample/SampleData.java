package dev.paceline.examples.sample;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;

/**
 * Writes {@code trips.csv} and {@code stations.csv} for an invented bike-share scheme.
 *
 * <p>The layout is that of the Bay Area Bike Share's open data: its headers, CRLF line ends, times
 * such as {@code 8/29/2024 14:13}, and zip codes that only look like numbers. A size and a seed
 * give the same bytes on every JDK.
 */
public final class SampleData {
  /** The size of {@code examples/data}. */
  public static final int SAMPLE_TRIPS = 2_000;

  /** The seed of {@code examples/data}. */
  public static final long SAMPLE_SEED = 1;

  private static final String USAGE =
      "Usage: SampleData FOLDER [TRIPS [SEED]], with whole numbers and at most 999999999 trips";

  private SampleData() {}

  public static void main(String[] args) {
    if (args.length < 1
        || args.length > 3
        || (args.length > 1 && !args[1].matches("[0-9]{1,9}"))
        || (args.length > 2 && !args[2].matches("-?[0-9]{1,18}"))) {
      System.err.println(USAGE);
      System.exit(2);
    }
    try {
      write(
          Path.of(args[0]),
          args.length > 1 ? Integer.parseInt(args[1]) : SAMPLE_TRIPS,
          args.length > 2 ? Long.parseLong(args[2]) : SAMPLE_SEED);
    } catch (IOException e) {
      System.err.println("Cannot write the sample to " + args[0] + ": " + e);
      System.exit(1);
    }
  }

  /** Writes both files into the folder, replacing any of the same names. */
  public static void write(Path folder, int trips, long seed) throws IOException {
    if (trips < 0) {
      throw new IllegalArgumentException("The number of trips is negative: " + trips);
    }
    Files.createDirectories(folder);
    // Random, unlike the newer generators, has its algorithm fixed by the specification.
    Random random = new Random(seed);
    List<Station> stations = Station.invent(random);
    try (Writer out = Files.newBufferedWriter(folder.resolve("stations.csv"))) {
      out.write(Station.HEADER);
      for (Station station : stations) {
        out.write(station.line());
      }
    }
    try (Writer out = Files.newBufferedWriter(folder.resolve("trips.csv"))) {
      new TripWriter(stations, trips, random).writeTo(out);
    }
  }

  static String monthFirst(LocalDate date) {
    return date.getMonthValue() + "/" + date.getDayOfMonth() + "/" + date.getYear();
  }
}
