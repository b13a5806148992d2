package dev.paceline.benchmarks.load;

import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.RatioTable;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.CsvTable;
import dev.paceline.benchmarks.sql.Workload;
import dev.paceline.benchmarks.tpch.TpchOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Races the first reading of files against DuckDB's {@code CREATE TABLE AS}. Each round is a new
 * JVM with an empty column cache, so JIT compilation and writing the cache are part of the time.
 */
@Command(name = "load", description = "The first load of TPC-H, or of tables in awkward shapes.")
public final class LoadRace implements Callable<Integer> {
  @Mixin TpchOptions tpch = new TpchOptions();

  @Option(
      names = "--shapes",
      split = ",",
      paramLabel = "SHAPE",
      description = "In place of TPC-H, any of quoted, gzip, wide and small_files.")
  List<Shape> shapes = List.of();

  @Option(names = "--rounds", paramLabel = "N", description = "The median of N. Default: 3.")
  int rounds = 3;

  private final RatioTable results =
      new RatioTable("first load, ms", List.of("Paceline", "DuckDB"));

  @Override
  public Integer call() throws IOException, InterruptedException {
    System.out.println(Machine.describe());
    if (shapes.isEmpty()) {
      Workload workload = tpch.workload();
      Map<String, String> reads = new LinkedHashMap<>();
      for (CsvTable table : workload.tables()) {
        reads.put(table.name(), table.readCsv(workload.folder()));
      }
      race("TPC-H", workload.folder(), reads, "SELECT sum(l_orderkey) FROM lineitem");
    }
    for (Shape shape : shapes) {
      Path folder = shape.folder();
      // DuckDB's parallel reader starts inside a quoted field of that file, and fails.
      String options = shape == Shape.QUOTED ? ", parallel = false" : "";
      String read = "read_csv('%s/t/*'%s)".formatted(folder.toString().replace("'", "''"), options);
      race(shape.label(), folder, Map.of("t", read), "SELECT sum(n) FROM t");
    }
    System.out.print(results.text());
    return 0;
  }

  /** The {@code reads} are DuckDB's calls, by table. */
  private void race(String label, Path folder, Map<String, String> reads, String check)
      throws IOException, InterruptedException {
    List<String> ours = new ArrayList<>(List.of("jdbc:paceline:" + folder));
    List<String> theirs = new ArrayList<>(List.of("jdbc:duckdb:"));
    reads.forEach(
        (table, read) -> {
          ours.add("SELECT count(*) FROM " + table);
          theirs.add("CREATE TABLE " + table + " AS FROM " + read);
        });
    double[] ourMillis = new double[rounds];
    double[] theirMillis = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      Workspace.clearColumnCache();
      Timed our = run(ours, check);
      Timed their = run(theirs, check);
      if (!our.answer.equals(their.answer)) {
        throw new RaceException(
            "%s: %s gives %s, but %s in DuckDB.".formatted(label, check, our.answer, their.answer));
      }
      ourMillis[round] = our.millis;
      theirMillis[round] = their.millis;
    }
    results.add(label, Averages.median(ourMillis), Averages.median(theirMillis));
  }

  private record Timed(double millis, String answer) {}

  private static Timed run(List<String> urlAndLoads, String check)
      throws IOException, InterruptedException {
    String[] arguments =
        Stream.concat(urlAndLoads.stream(), Stream.of(check)).toArray(String[]::new);
    String[] printed =
        ChildProcess.java(List.of("-Xmx4g"), LoadProgram.class, arguments)
            .run()
            .output()
            .strip()
            .split(" ", 2);
    return new Timed(Double.parseDouble(printed[0]), printed[1]);
  }
}
