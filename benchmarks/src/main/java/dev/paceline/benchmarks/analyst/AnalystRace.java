package dev.paceline.benchmarks.analyst;

import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.RaceOptions;
import dev.paceline.benchmarks.sql.SuiteRace;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The analyst suite against the peers. */
@Command(name = "analyst", description = "Everyday queries on trips and on a star schema.")
public final class AnalystRace implements Callable<Integer> {
  @Option(
      names = "--trips",
      paramLabel = "N",
      description = "The size, with half as many sales. Default: 10 million (1.3 GB).")
  private int trips = 10_000_000;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where the CSV files are. A missing or empty folder is filled with --trips.")
  private @Nullable Path data;

  @Mixin private RaceOptions options = new RaceOptions();

  @Override
  public Integer call() throws Exception {
    Path folder = data != null ? data : Workspace.target("data/analyst-" + trips);
    return new SuiteRace(AnalystSuite.on(folder, trips), options).run();
  }
}
