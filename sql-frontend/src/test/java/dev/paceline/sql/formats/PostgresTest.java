package dev.paceline.sql.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.formats.internal.jdbc.JdbcTable;
import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.sql.Row;
import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tables of a real PostgreSQL, which the test starts on the loopback address. */
@Tag("slow")
class PostgresTest {
  private static final String PASSWORD = "s3cret-Pw";

  private static Path programs;
  private static Path home;
  private static String url;

  @RegisterExtension final Engines db = new Engines();

  @BeforeAll
  static void start() throws Exception {
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    assumeTrue(versions != null && versions.length > 0, "PostgreSQL is not installed");
    programs = versions[0].toPath().resolve("bin");
    home = Files.createTempDirectory("paceline-postgres");
    Files.writeString(home.resolve("password"), PASSWORD);
    if (isRoot()) {
      Files.setOwner(
          home,
          home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
    }
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    run(
        "initdb",
        "-D",
        "data",
        "-U",
        "tester",
        "--pwfile=password",
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--locale=C",
        "--no-sync");
    run(
        "pg_ctl",
        "-D",
        "data",
        "-l",
        "log",
        "-w",
        "-t",
        "240",
        "-o",
        "-h 127.0.0.1 -p %d -k %s -F".formatted(port, home),
        "start");
    url = "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
  }

  @AfterAll
  static void stop() throws Exception {
    if (url != null) {
      run("pg_ctl", "-D", "data", "-m", "immediate", "stop");
    }
    if (home != null) {
      Folders.deleteQuietly(home);
    }
  }

  private static boolean isRoot() {
    return System.getProperty("user.name").equals("root");
  }

  /** PostgreSQL refuses to run as root. */
  private static void run(String program, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            isRoot() ? List.of("/usr/sbin/runuser", "-u", "postgres", "--") : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    File output = home.resolve(program + ".out").toFile();
    int status =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output)
            .start()
            .waitFor();
    assertThat(status).as(Files.readString(output.toPath())).isZero();
  }

  private static void execute(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url, "tester", PASSWORD);
        java.sql.Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static String options(String table) {
    return "table => '%s', user => 'tester', password => '%s'".formatted(table, PASSWORD);
  }

  @Test
  void everyTypeGoesThereAndBackAndFiltersAgree() throws SQLException {
    db.duck("COPY (%s) TO '@every.parquet'".formatted(Engines.EVERY_TYPE));
    db.ours("COPY every TO '%s' (%s, CREATE)".formatted(url, options("every")));
    for (String column : List.of("calendar_day", "whole", "moment")) {
      db.ours(
          "CREATE OR REPLACE TEMPORARY VIEW there AS FROM read_jdbc('%s', %s, partition_column => '%s')"
              .formatted(url, options("every"), column));
      assertThat(db.ours("FROM there ORDER BY i")).isEqualTo(db.ours("FROM every"));
    }
    for (String condition :
        List.of(
            "label = ''",
            "label > 'a'",
            "note IN ('note 7', 'NOTE 8')",
            "price < -2.5 OR big IS NULL",
            "ratio > 2",
            "tiny <> 5 AND flag",
            "wide < 0",
            "moment >= TIMESTAMP '1975-01-01 00:00:00'",
            "calendar_day BETWEEN DATE '1970-01-01' AND DATE '1970-02-01'",
            "small < 5000000000",
            "missing IS NOT NULL")) {
      String query = "SELECT count(*), sum(i) FROM %s WHERE " + condition;
      assertThat(db.ours(query.formatted("there")))
          .as(condition)
          .isEqualTo(db.ours(query.formatted("every")));
    }
  }

  @Test
  void readsItsOwnTypes() throws SQLException {
    execute(
        """
        CREATE TYPE mood AS ENUM ('ok', 'sad');
        CREATE TABLE own (u uuid, j jsonb, a int[], c char(5), n numeric, z timestamptz, b bytea, m mood);
        INSERT INTO own VALUES ('550e8400-e29b-41d4-a716-446655440000', '{"a": 1}', '{{1,2},{3,NULL}}', 'ab', 1.5, '2024-03-05 06:00+02', '\\x61ff', 'ok')""");
    String table = "FROM read_jdbc('%s', %s)".formatted(url, options("own"));
    assertThat(
            db.ours(
                table
                    + " WHERE m = 'ok' AND c = 'ab' AND u <> 'x' AND z = TIMESTAMP '2024-03-05 04:00:00'"))
        .containsExactly(
            "550e8400-e29b-41d4-a716-446655440000|{\"a\": 1}|[[1,2],[3,null]]|ab|1.5|2024-03-05 04:00:00|a\\xFF|ok");
    db.ours("COPY (SELECT u, j, z %s) TO '%s' (%s)".formatted(table, url, options("own")));
    assertThat(db.ours("SELECT count(*), count(DISTINCT (u || j || z)) " + table))
        .containsExactly("2|1");
  }

  /** A JVM cannot set a variable for itself, so the password is made that of one which is set. */
  @Test
  void aPasswordFromTheEnvironmentKeepsItsTableInTheCatalog() throws Exception {
    String password = System.getenv("PATH");
    execute(
        "CREATE ROLE ann SUPERUSER LOGIN PASSWORD $p$%s$p$; CREATE TABLE anns AS SELECT 7 AS a"
            .formatted(password));
    String options = "table 'anns', user 'ann', password_env 'PATH'";
    db.ours("CREATE EXTERNAL TABLE anns LOCATION '%s' OPTIONS (%s)".formatted(url, options));
    db.restart();
    db.ours("COPY (SELECT 8 AS a) TO '%s' (%s)".formatted(url, options));

    assertThat(db.ours("FROM anns")).containsExactly("7", "8");
    assertThat(Files.readString(db.folder.resolve("paceline.sql")) + db.ours("EXPLAIN FROM anns"))
        .contains("password_env")
        .doesNotContain(password);
  }

  @Test
  void theDatabaseStopsAtALimit() throws SQLException {
    execute("CREATE VIEW failing AS SELECT 1 / (10 - i) AS a FROM generate_series(1, 20) i");
    String table = "FROM read_jdbc('%s', %s)".formatted(url, options("failing"));

    assertThat(db.ours(table + " LIMIT 3")).hasSize(3);
    assertThatThrownBy(() -> db.ours(table)).hasMessageContaining("division by zero");
  }

  @Test
  @Timeout(300)
  void cancellingAQueryStopsItThereToo() throws Exception {
    execute("CREATE VIEW sleepy AS SELECT pg_sleep(3000)::text AS a");
    CompletableFuture<List<Row>> rows =
        db.paceline()
            .sql("FROM read_jdbc('%s', %s)".formatted(url, options("sleepy")))
            .rdd()
            .collectAsync();
    awaitSleepers(1);

    assertThat(rows.cancel(true)).isTrue();
    awaitSleepers(0);
  }

  private static void awaitSleepers(int count) throws Exception {
    try (Connection connection = DriverManager.getConnection(url, "tester", PASSWORD);
        java.sql.Statement statement = connection.createStatement()) {
      while (true) {
        try (ResultSet sleepers =
            statement.executeQuery(
                "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'")) {
          if (sleepers.next() && sleepers.getInt(1) == count) {
            return;
          }
        }
        Thread.sleep(20);
      }
    }
  }

  @Test
  void theStatisticsOfAnIndexTellOfALargeTable() throws SQLException {
    execute(
        """
        CREATE SCHEMA sales; CREATE TABLE sales."Large" (id int PRIMARY KEY);
        UPDATE pg_class SET reltuples = 5e9 WHERE relname = 'Large_pkey'""");
    Map<String, String> options =
        Map.of("table", "SALES.\"Large\"", "user", "tester", "password", PASSWORD);

    assertThat(JdbcTable.open(url, options, warning -> {}).rowCount()).isEqualTo(5_000_000_000L);
  }

  @Test
  void aFailedCopyWritesNothing() throws SQLException {
    execute("CREATE TABLE keyed (id int PRIMARY KEY)");
    assertThatThrownBy(
            () ->
                db.ours(
                    "COPY (SELECT i %% 2500 AS id FROM range(3000) t(i)) TO '%s' (%s)"
                        .formatted(url, options("keyed"))))
        .hasMessageContaining("duplicate key");
    assertThat(db.ours("SELECT count(*) FROM read_jdbc('%s', %s)".formatted(url, options("keyed"))))
        .containsExactly("0");
  }

  @Test
  void aPasswordReachesNoFilePlanOrError() throws Exception {
    execute("CREATE TABLE secretive AS SELECT 1 AS a");
    String inUrl = "'%s?user=tester&password=%s'".formatted(url, PASSWORD);
    assertThat(
            db.paceline()
                .sql(
                    "CREATE EXTERNAL TABLE one LOCATION '%s' OPTIONS (%s)"
                        .formatted(url, options("secretive")))
                .warnings()
                .toString())
        .contains("password_env");
    db.ours("CREATE EXTERNAL TABLE two LOCATION %s OPTIONS (table 'secretive')".formatted(inUrl));
    db.ours("CREATE VIEW three AS FROM read_jdbc(%s, table => 'secretive')".formatted(inUrl));
    db.ours("CREATE VIEW kept AS SELECT 1");
    assertThat(db.ours("FROM one, two, three")).containsExactly("1|1|1");
    assertThat(db.ours("EXPLAIN ANALYZE FROM one, two, three").toString())
        .contains("secretive")
        .doesNotContain(PASSWORD);
    assertThat(Files.readString(db.folder.resolve("paceline.sql")))
        .contains("kept")
        .doesNotContain(PASSWORD);
    assertThatThrownBy(
            () ->
                db.ours(
                    "FROM read_jdbc(%s, table => 'x')"
                        .formatted(inUrl.replace("tester", "nobody"))))
        .hasMessageContaining("authentication failed")
        .hasMessageNotContaining(PASSWORD);
  }
}
