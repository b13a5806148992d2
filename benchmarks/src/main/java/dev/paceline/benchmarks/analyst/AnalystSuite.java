package dev.paceline.benchmarks.analyst;

import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Resources;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.CsvTable;
import dev.paceline.benchmarks.sql.Query;
import dev.paceline.benchmarks.sql.Workload;
import dev.paceline.examples.sample.SampleData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The suite's queries and data. The queries keep to SQL that DuckDB and Spark both take. */
final class AnalystSuite {
  /** A query in a script: a line {@code -- name: what it tests}, then its text and a semicolon. */
  private static final Pattern NAMED_QUERY = Pattern.compile("(?m)^-- (\\w+): .*\\R([^;]+);");

  static final List<Query> QUERIES =
      Stream.of("trips.sql", "star.sql")
          .flatMap(script -> NAMED_QUERY.matcher(Resources.text(Trips.class, script)).results())
          .map(match -> new Query(match.group(1), match.group(2)))
          .toList();

  private static final List<CsvTable> TABLES =
      Stream.concat(Stream.of(Trips.TRIPS, Trips.STATIONS), StarSchema.TABLES.stream()).toList();
  private static final int FEWEST_TRIPS = 1_000;
  private static final int MOST_TRIPS = 1_000_000_000;

  private AnalystSuite() {}

  /**
   * The suite on a folder, which is filled with this many trips and half as many sales if empty.
   */
  static Workload on(Path folder, int trips) throws IOException {
    if (trips < FEWEST_TRIPS || trips > MOST_TRIPS) {
      throw new RaceException(
          "--trips must lie between %d and %d.".formatted(FEWEST_TRIPS, MOST_TRIPS));
    }
    Workspace.Generator generator =
        empty -> {
          SampleData.write(empty, trips, SampleData.SAMPLE_SEED);
          new StarData(empty, trips / 2, SampleData.SAMPLE_SEED).write();
        };
    return new Workload(Workspace.generatedOnce(folder, generator), TABLES, QUERIES);
  }
}
