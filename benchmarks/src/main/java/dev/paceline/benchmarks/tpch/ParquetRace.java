package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.RatioTable;
import dev.paceline.benchmarks.harness.Timing;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.CsvTable;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Query;
import dev.paceline.benchmarks.sql.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** TPC-H from Parquet files that DuckDB wrote, with both engines reading the same files. */
@Command(
    name = "parquet",
    description =
        "The 22 TPC-H queries from Parquet files: the first run in a new process, and warm.")
public final class ParquetRace implements Callable<Integer> {
  private static final List<String> NAMES = List.of("Paceline", "DuckDB");

  @Mixin private TpchOptions data = new TpchOptions();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "New processes for each engine. Default: 3.")
  private int runs = 3;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Rounds of all queries in each process. Default: 4.")
  private int rounds = 4;

  @Override
  public Integer call() throws Exception {
    if (runs < 1 || rounds < 2) {
      throw new RaceException("The race needs at least one run and two rounds.");
    }
    Workload workload = data.workload();
    Path folder =
        Workspace.generatedOnce(
            Workspace.target("parquet-" + workload.folder().getFileName()),
            empty -> convert(workload, empty));
    System.out.printf(
        "%d queries on %s (%d MB)%n",
        workload.queries().size(), folder, Workspace.bytes(folder) / 1_000_000);
    double[][] first = new double[NAMES.size()][runs];
    double[][] warm = new double[NAMES.size()][runs];
    for (int run = 0; run < runs; run++) {
      for (int side = 0; side < NAMES.size(); side++) {
        String output =
            ChildProcess.java(
                    List.of("-Xmx4g"),
                    ParquetRace.class,
                    NAMES.get(side),
                    folder.toString(),
                    Integer.toString(rounds))
                .run()
                .output();
        double[] millis = output.lines().mapToDouble(Double::parseDouble).toArray();
        first[side][run] = millis[0];
        warm[side][run] = millis[rounds - 1];
      }
    }
    System.out.print(
        new RatioTable("ms, median", NAMES)
            .add("first run", Averages.quantile(0.5, first[0]), Averages.quantile(0.5, first[1]))
            .add("warm", Averages.quantile(0.5, warm[0]), Averages.quantile(0.5, warm[1]))
            .text());
    return checkAnswers(folder);
  }

  private static void convert(Workload workload, Path folder) throws IOException {
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        java.sql.Statement statement = duckDb.createStatement()) {
      for (CsvTable table : TpchData.TABLES) {
        statement.execute(
            "COPY (FROM %s) TO %s"
                .formatted(table.readCsv(workload.folder()), file(folder, table)));
      }
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  private static String file(Path folder, CsvTable table) {
    return Query.literal(folder.resolve(table.name() + ".parquet").toString());
  }

  private static Contender open(String name, Path folder) throws SQLException {
    int threads = Runtime.getRuntime().availableProcessors();
    return name.equals(NAMES.get(0))
        ? JdbcContender.paceline(folder, threads, Map.of())
        : JdbcContender.duckDbOnViews(
            TpchData.TABLES.stream()
                .collect(Collectors.toMap(CsvTable::name, table -> file(folder, table))),
            threads);
  }

  private static int checkAnswers(Path folder) throws Exception {
    try (Contender ours = open(NAMES.get(0), folder);
        Contender theirs = open(NAMES.get(1), folder)) {
      int wrong = 0;
      for (Query query : TpchQueries.on(folder).queries()) {
        Optional<String> difference = ours.differenceFrom(theirs, query.sql());
        difference.ifPresent(text -> System.out.println(query.name() + " differs: " + text));
        wrong += difference.isPresent() ? 1 : 0;
      }
      System.out.println(wrong == 0 ? "All answers agree." : wrong + " answers differ.");
      return Math.min(1, wrong);
    }
  }

  /** One engine's process. It prints each round's milliseconds; the first includes connecting. */
  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[1]);
    List<Query> queries = TpchQueries.on(folder).queries();
    long start = System.nanoTime();
    try (Contender engine = open(arguments[0], folder)) {
      for (int round = Integer.parseInt(arguments[2]); round > 0; round--) {
        for (Query query : queries) {
          engine.run(query.sql());
        }
        System.out.println(Timing.millisSince(start));
        start = System.nanoTime();
      }
    }
  }
}
