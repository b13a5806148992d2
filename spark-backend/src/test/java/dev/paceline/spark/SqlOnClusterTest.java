package dev.paceline.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.sql.Paceline;
import dev.paceline.sql.Row;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What SQL does only on a cluster. It comes last, as it costs an executor. */
@Tag("slow")
@Order(4)
@Timeout(600)
@ExtendWith(TestCluster.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SqlOnClusterTest {
  private static final int ORDERS = 200_000;
  private static final int CUSTOMERS = 1000;

  @TempDir static Path folder;

  @BeforeAll
  static void writeTables() throws IOException {
    Files.write(
        folder.resolve("orders.csv"),
        lines(
            "id,customer,note",
            ORDERS,
            id -> id + "," + id * 7 % CUSTOMERS + ",the order number " + id));
    Files.write(
        folder.resolve("customers.csv"),
        lines("customer,region", CUSTOMERS, id -> id + "," + id % 10));
  }

  private static List<String> lines(String header, int count, IntFunction<String> row) {
    return Stream.concat(Stream.of(header), IntStream.range(0, count).mapToObj(row)).toList();
  }

  /** These tables would otherwise be too small for a second task. */
  private static Paceline open(String setting, String value) {
    return Paceline.open(folder, Map.of("min_rows_per_task", "1000", setting, value));
  }

  private static long number(Paceline db, String sql) {
    return db.sql(sql).rows().get(0).getLong("n");
  }

  @Test
  void executorsParseAndKeepTheColumnsAndTheDriverHasNone() {
    try (Paceline db = open("cache", "false")) {
      TaskLog log = new TaskLog(db.context());

      assertThat(number(db, "SELECT sum(length(note)) AS n FROM orders"))
          .isEqualTo(
              IntStream.range(0, ORDERS).map(id -> ("the order number " + id).length()).sum());
      assertThat(log.executors()).hasSize(2);
      assertThat(Primitives.memoryBudget(db.context()).used()).isLessThan(ORDERS);
      assertThat(Primitives.backend(db.context()).status().executors())
          .allSatisfy(executor -> assertThat(executor.memoryUsed()).isGreaterThan(ORDERS));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "packed/snappy.avro",
        "packed/zstd.arrow",
        "spark/default.avro",
        "workbooks/openpyxl.xlsx"
      })
  void executorsReadAFileAsTheLocalBackendDoes(String file) {
    String query = "FROM '" + Path.of("../formats/src/test/resources", file).toAbsolutePath() + "'";
    try (Paceline cluster = Paceline.inMemory(Map.of("cache", "false"));
        Paceline local = Paceline.inMemory(Map.of("cache", "false", "master", "local"))) {
      assertThat(cluster.sql(query).rows())
          .isNotEmpty()
          .hasToString(local.sql(query).rows().toString());
    }
  }

  @Test
  void largeResultArrivesInOrderFromTheExecutorsStorage() {
    try (Paceline db = open("cache", "true");
        Stream<Row> rows = db.sql("SELECT id, note FROM orders ORDER BY id DESC").stream()) {
      assertThat(rows.mapToLong(row -> row.getLong("id")).toArray())
          .isEqualTo(LongStream.range(0, ORDERS).map(id -> ORDERS - 1 - id).toArray());
    }
  }

  @Test
  void explainAnalyzeCountsRowsAndShuffles() {
    try (Paceline db = open("broadcast_threshold", "0")) {
      String report =
          db.sql(
                  "EXPLAIN ANALYZE SELECT max(id + region) FROM orders JOIN customers USING (customer)")
              .rows()
              .toString();

      assertThat(report)
          .contains("Partitioned hash join", "200,000 rows", "shuffled: 200,000 rows");
    }
  }

  @Test
  void tablesThatArePartitionedAlikeAreJoinedWithoutAShuffle() {
    try (Paceline db = open("broadcast_threshold", "0")) {
      db.sql("CACHE TABLE orders PARTITIONED BY (customer)");
      db.sql("CACHE TABLE customers PARTITIONED BY (customer)");
      TaskLog log = new TaskLog(db.context());

      assertThat(
              number(
                  db, "SELECT max(id + region) AS n FROM orders JOIN customers USING (customer)"))
          .isEqualTo(IntStream.range(0, ORDERS).map(id -> id + id * 7 % 10).max().orElseThrow());
      assertThat(log.jobs.stream().mapToLong(JobMetrics::shuffledRows).sum()).isLessThan(10);
      assertThat(db.context().getRDDStorageInfo()).hasSize(2);
    }
  }

  @Test
  void pathThatExecutorsCannotSeeIsNamed() {
    // Each process has a working folder of its own, and only the driver's holds the file.
    Path own = Path.of("/proc/self/cwd");
    assumeTrue(Files.isDirectory(own), "Needs Linux's /proc");
    try (Paceline db = Paceline.inMemory(Map.of("cache", "false"))) {
      assertThatThrownBy(() -> db.sql("FROM read_csv('" + own + "/home/pom.xml')").rows())
          .hasMessageContainingAll("on 127.0.0.1 cannot see " + own, "shared file system");
    }
  }

  @Test
  void setMovesAnOpenDatabaseToTheClusterAndBack() {
    try (Paceline db = Paceline.open(folder, Map.of("master", "local"))) {
      TaskLog log = new TaskLog(db.context());
      for (String master : List.of("local", TestCluster.url(), "local")) {
        db.sql("SET master = '" + master + "'");
        log.tasks.clear();

        assertThat(number(db, "SELECT sum(region) AS n FROM customers")).isEqualTo(4500);
        assertThat(log.executors().equals(Set.of("local"))).isEqualTo(master.equals("local"));
      }
    }
  }

  @Test
  void jdbcUrlChoosesTheMasterAndATimeoutStopsItsTasks() throws SQLException {
    String url = "jdbc:paceline:" + folder + ";master=" + TestCluster.url();
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(2);
      assertThatThrownBy(
              () ->
                  statement
                      .executeQuery(
                          "SELECT max(a.id * b.id % 1009) FROM orders a, orders b, customers")
                      .next())
          .isInstanceOf(SQLTimeoutException.class);

      statement.setQueryTimeout(0);
      try (ResultSet result = statement.executeQuery("SELECT max(id) FROM orders")) {
        assertThat(result.next()).isTrue();
        assertThat(result.getLong(1)).isEqualTo(ORDERS - 1);
      }
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void executorThatDiesInTheMiddleOfAShuffleJoinCostsNoRow() {
    String marker = folder.resolve(".died").toString();
    try (Paceline db = open("broadcast_threshold", "0")) {
      // It takes a column of each side, so it runs in the join's stage, after both shuffles.
      db.registerFunction(
          "fatal",
          Long.class,
          Long.class,
          Long.class,
          (id, region) -> {
            if (id == ORDERS / 2 && new File(marker).createNewFile()) {
              Runtime.getRuntime().halt(137);
            }
            return id * region;
          });
      assertThat(number(db, "SELECT count(*) AS n FROM orders, customers WHERE id = 0"))
          .isEqualTo(CUSTOMERS);
      TaskLog log = new TaskLog(db.context());

      List<Row> rows =
          db.sql(
                  "SELECT id, fatal(id, region) AS n FROM orders JOIN customers USING (customer) ORDER BY id")
              .rows();

      assertThat(rows.stream().mapToLong(row -> row.getLong("n")).toArray())
          .isEqualTo(LongStream.range(0, ORDERS).map(id -> id * (id * 7 % 10)).toArray());
      assertThat(Path.of(marker)).exists();
      assertThat(log.tasks)
          .anyMatch(task -> String.valueOf(task.failure()).contains("ExecutorLost"));
    }
  }
}
