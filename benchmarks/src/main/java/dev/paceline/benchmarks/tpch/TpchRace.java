package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.sql.RaceOptions;
import dev.paceline.benchmarks.sql.SuiteRace;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** TPC-H against the peers. */
@Command(name = "tpch", description = "The 22 TPC-H queries against DuckDB, and Spark if asked.")
public final class TpchRace implements Callable<Integer> {
  @Mixin private TpchOptions data = new TpchOptions();
  @Mixin private RaceOptions options = new RaceOptions();

  @Override
  public Integer call() throws Exception {
    return new SuiteRace(data.workload(), options).run();
  }
}
