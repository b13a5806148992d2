package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.sql.Workload;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a race's TPC-H data. */
public final class TpchOptions {
  @Option(names = "--scale", paramLabel = "FACTOR", description = "The size. Default: 1 (1.1 GB).")
  private double scale = 1;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where the CSV files are. A missing or empty folder is filled at --scale.")
  private @Nullable Path data;

  /** The 22 queries on the chosen data, which is generated if need be. */
  public Workload workload() throws IOException {
    return TpchQueries.on(TpchData.folder(data, scale));
  }
}
