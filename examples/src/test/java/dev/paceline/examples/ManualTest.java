package dev.paceline.examples;

import static dev.paceline.examples.Manual.pages;
import static dev.paceline.examples.Manual.snippets;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.paceline.server.internal.engine.EngineService;
import dev.paceline.server.internal.serve.Server;
import dev.paceline.server.internal.session.Limits;
import dev.paceline.sql.Paceline;
import dev.paceline.sql.internal.session.Engine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the manual's snippets, on the sample and the few other files that they name. */
class ManualTest {
  private static final Path SAMPLE = Path.of("data").toAbsolutePath();

  private static final Map<String, String> OTHER_FILES =
      Map.of(
          "exports/a/2024-01.csv", "id\n1\n",
          "prices.txt", "day;price\n01/02/2024;3\n",
          "stock/1.csv", "sku,price\na,1.50\n",
          "stock/1.json", "{\"sku\": \"a\", \"price\": 1.5}\n",
          "totals.csv", "day,total\n2024-01-02,3\n",
          "events.log", "{\"id\": 1}\n",
          "orders.json", "{\"customer\": {\"name\": \"Ann\"}, \"items\": [{\"price\": 2.5}]}\n",
          "t.csv", "id,name,city,tags,born,due\n1,Ann Lee,Rome,\"a,b\",1990-01-02,2024-01-31\n");

  /** What the Java snippets take for granted. */
  private static final String PROGRAM =
      """
      import dev.paceline.rdd.*;
      import dev.paceline.sql.*;
      import java.sql.*;
      import java.time.*;
      import java.util.List;

      public class Snippets {
        static Paceline db;

        public static class Longest implements Aggregator<String, String> {
          String longest = "";

          public void add(String text) {
            longest = text.length() > longest.length() ? text : longest;
          }

          public String result() {
            return longest;
          }
        }

        public static void run(Paceline database) throws Exception {
          db = database;
          %s
        }
      }
      """;

  @TempDir Path folder;

  @TempDir static Path shop;
  @AutoClose static Engine shopEngine;
  @AutoClose static Server otherDatabase;

  @BeforeAll
  static void serveAnotherDatabase() throws IOException {
    Files.writeString(shop.resolve("orders.csv"), "id\n1\n2\n");
    shopEngine = Engine.open(shop, Map.of());
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    otherDatabase =
        new Server(
            EngineService.forRemoteUsers(shopEngine, /* writable= */ true),
            new Server.Options(address, null, null, Limits.DEFAULT, line -> {}, System::nanoTime));
  }

  static List<Path> pagesWithSql() throws IOException {
    return pages().stream().filter(page -> !snippets(page, "sql").isEmpty()).toList();
  }

  @ParameterizedTest
  @MethodSource("pagesWithSql")
  void theSqlRuns(Path page) throws IOException, SQLException {
    for (String name : List.of("trips.csv", "stations.csv")) {
      Files.copy(SAMPLE.resolve(name), folder.resolve(name));
    }
    for (Map.Entry<String, String> file : OTHER_FILES.entrySet()) {
      Files.createDirectories(folder.resolve(file.getKey()).getParent());
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    try (Connection connection = DriverManager.getConnection("jdbc:paceline:" + folder);
        Statement statement = connection.createStatement()) {
      statement.execute("COPY stations TO '%s'".formatted(folder.resolve("exports/a/1.parquet")));
      for (String snippet : snippets(page, "sql")) {
        for (String sql : snippet.split("(?m);( +--.*)?$", -1)) {
          if (!sql.isBlank()) {
            assertThatNoException().as(sql).isThrownBy(() -> run(statement, sql));
          }
        }
      }
    }
  }

  /** A second Paceline stands in for another database. */
  private static String withStandIn(String code) {
    return code.replaceAll(
        "'jdbc:[^']*'", "'jdbc:paceline://127.0.0.1:" + otherDatabase.port() + "'");
  }

  /** A form field takes its default. */
  private void run(Statement statement, String sql) throws SQLException {
    String filled =
        withStandIn(sql)
            .replaceAll("\\$\\{\\w+=(\\w+)[^}]*}", "'$1'")
            .replaceAll(" TO '(?!jdbc:)", " TO '" + folder + "/")
            .replace("'sales.", "'main.")
            .replaceAll("password_env '\\w+'", "password_env 'PATH'");
    if (statement.execute(filled)) {
      while (statement.getResultSet().next()) {
        statement.getResultSet().getObject(1);
      }
    }
  }

  /** A whole program is left to {@link RddManualTest}. */
  @Test
  void theJavaRuns() throws Exception {
    List<String> blocks = new ArrayList<>();
    for (Path page : pages()) {
      snippets(page, "java").stream()
          .filter(snippet -> !snippet.startsWith("import"))
          .map(snippet -> snippet.replace("examples/data", SAMPLE.toString()))
          .map(ManualTest::withStandIn)
          .forEach(snippet -> blocks.add("{\n" + snippet + "}"));
    }
    assertThat(blocks).isNotEmpty();
    Path source =
        Files.writeString(
            folder.resolve("Snippets.java"), PROGRAM.formatted(String.join("\n", blocks)));

    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, source.toString()))
        .isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()});
        Paceline db = Paceline.open(SAMPLE)) {
      loader.loadClass("Snippets").getMethod("run", Paceline.class).invoke(null, db);
    }
  }
}
