package dev.paceline.benchmarks.jdbc;

import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Spark;
import dev.paceline.benchmarks.harness.Workspace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Has Spark's JDBC source read from a server through the driver's jar, and checks what it got. */
@Command(name = "spark-source", description = "Spark reads a served table through our driver.")
public final class SparkSourceTrial implements Callable<Integer> {
  private static final String READER = "dev.paceline.benchmarks.spark.JdbcSourceReader";

  @Mixin private Tpch tpch = new Tpch();

  @Override
  public Integer call() throws Exception {
    Path driver = Workspace.project().resolve("jdbc-driver/target/paceline-jdbc.jar");
    if (!Files.exists(driver)) {
      ChildProcess.paceline("--version").run();
    }
    Path folder = tpch.folder(0.01);
    try (ServerProcess server = new ServerProcess(folder, "1g");
        Connection duckDb = Tpch.duckDbWithOrders(folder);
        Statement statement = duckDb.createStatement()) {
      String sql =
          "SELECT o_orderstatus, count(*), sum(o_totalprice), max(o_orderdate), min(o_comment)"
              + " FROM orders WHERE o_orderdate >= DATE '1993-01-01' AND o_clerk LIKE 'Clerk%'"
              + " AND o_orderpriority IN ('1-URGENT', '5-LOW') GROUP BY 1 ORDER BY 1";
      List<String> expected = LoadClient.rows(statement.executeQuery(sql));
      List<String> actual =
          Spark.build()
              .java(List.of(), READER, driver.toString(), server.url(), sql)
              .run()
              .output()
              .lines()
              .toList();
      if (!actual.equals(expected)) {
        throw new RaceException("Spark got " + actual + " but DuckDB " + expected);
      }
      System.out.println("Spark, in four partitions with its filters pushed, agrees with DuckDB.");
    }
    return 0;
  }
}
