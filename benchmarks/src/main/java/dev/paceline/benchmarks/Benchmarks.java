package dev.paceline.benchmarks;

import dev.paceline.benchmarks.analyst.AnalystRace;
import dev.paceline.benchmarks.cluster.ClusterRace;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.jdbc.FairnessRace;
import dev.paceline.benchmarks.jdbc.FetchRace;
import dev.paceline.benchmarks.jdbc.LoadTrial;
import dev.paceline.benchmarks.jdbc.SparkSourceTrial;
import dev.paceline.benchmarks.jdbc.StreamTrial;
import dev.paceline.benchmarks.latency.DashboardRace;
import dev.paceline.benchmarks.latency.StartupRace;
import dev.paceline.benchmarks.load.Footprint;
import dev.paceline.benchmarks.load.LoadRace;
import dev.paceline.benchmarks.rdd.LargeSort;
import dev.paceline.benchmarks.rdd.RddRace;
import dev.paceline.benchmarks.tpch.MemoryRace;
import dev.paceline.benchmarks.tpch.ParquetRace;
import dev.paceline.benchmarks.tpch.ScaleRace;
import dev.paceline.benchmarks.tpch.ThreadsRace;
import dev.paceline.benchmarks.tpch.TpchRace;
import java.io.IOException;
import java.sql.SQLException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The program behind {@code benchmarks/run}. Each race is a subcommand, listed here. */
@Command(
    name = "benchmarks/run",
    description = "Races Paceline against its peers, and checks the answers.",
    scope = ScopeType.INHERIT,
    sortOptions = false,
    subcommands = {
      TpchRace.class,
      ParquetRace.class,
      AnalystRace.class,
      DashboardRace.class,
      StartupRace.class,
      ThreadsRace.class,
      ScaleRace.class,
      MemoryRace.class,
      LoadRace.class,
      Footprint.class,
      ClusterRace.class,
      RddRace.class,
      LargeSort.class,
      FetchRace.class,
      StreamTrial.class,
      FairnessRace.class,
      LoadTrial.class,
      SparkSourceTrial.class,
    })
public final class Benchmarks {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Benchmarks() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(Benchmarks::explain)
            .execute(args));
  }

  private static int explain(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    if (failure instanceof RaceException || failure instanceof SQLException) {
      command.getErr().println(failure.getMessage());
    } else if (failure instanceof IOException) {
      command.getErr().println("Cannot read or write a file: " + failure);
    } else {
      throw failure;
    }
    return 1;
  }
}
