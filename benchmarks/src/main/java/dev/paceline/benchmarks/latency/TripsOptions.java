package dev.paceline.benchmarks.latency;

import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.examples.sample.SampleData;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that chooses a race's trips. */
final class TripsOptions {
  /** As many as in the first year of Bay Area Bike Share. */
  private static final int GENERATED_TRIPS = 315_807;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "A folder with trips.csv, or with Bay Area Bike Share's trip files under trips/."
              + " Default: 315,807 generated trips.")
  @Nullable Path data;

  Path folder() throws IOException {
    return Workspace.generatedOnce(
        data != null ? data : Workspace.target("data/trips"),
        empty -> SampleData.write(empty, GENERATED_TRIPS, SampleData.SAMPLE_SEED));
  }
}
