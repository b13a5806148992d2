package dev.paceline.server.internal.engine;

import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.rows;
import static dev.paceline.server.internal.testing.Jdbc.update;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What remote SQL may and may not touch. */
class RemoteRightsTest {
  @TempDir static Path parent;
  @AutoClose static Served served;

  @BeforeAll
  static void serve() throws IOException {
    served = new Served(parent, false);
    Path outside = Files.writeString(parent.resolve("outside.csv"), "word\nhunter2\n");
    Files.createSymbolicLink(served.folder.resolve("link.csv"), outside);
    Files.createSymbolicLink(served.folder.resolve("up"), parent);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM '../outside.csv'",
        "SELECT * FROM 'PARENT/outside.csv'",
        "SELECT * FROM read_csv('../*.csv')",
        "SELECT * FROM 'drift/../../outside.csv'",
        "SELECT * FROM link",
        "SELECT * FROM 'l*.csv'",
        "SELECT * FROM 'up/outside.csv'",
        "DESCRIBE '../outside.csv'",
        "CREATE TABLE kept AS SELECT 1 AS n",
        "COPY rides TO 'copy.csv'",
        "SET threads = 1",
        "SET cache_dir = 'PARENT'"
      })
  void isRefused(String sql) throws SQLException {
    try (Connection connection = served.connect(false)) {
      Statement statement = connection.createStatement();

      assertThat(failure(() -> statement.execute(sql.replace("PARENT", parent.toString()))))
          .startsWith("42501")
          .doesNotContain("hunter2");
    }
  }

  @Test
  void aServerWideSettingCannotBeAProperty() {
    String url = Client.OURS.url(served.server.port()) + ";threads=1";

    assertThat(failure(() -> DriverManager.getConnection(url))).startsWith("42501");
  }

  @Test
  void aUserSeesAndKillsOnlyTheirOwnQueries() throws SQLException {
    String url = Client.OURS.url(served.server.port());
    try (Connection ana = DriverManager.getConnection(url, "ana", "");
        Connection bo = DriverManager.getConnection(url, "bo", "")) {
      ResultSet endless = ana.createStatement().executeQuery("SELECT * FROM range(10000000000)");
      String id =
          rows(ana, "SHOW QUERIES").stream()
              .filter(row -> row.contains("range"))
              .map(row -> row.substring(0, row.indexOf('|')))
              .findFirst()
              .orElseThrow();

      assertThat(rows(bo, "SHOW QUERIES")).noneMatch(row -> row.contains("range"));
      assertThatThrownBy(() -> update(bo, "KILL QUERY " + id)).isInstanceOf(SQLException.class);
      update(ana, "KILL QUERY " + id);

      assertThat(failure(() -> rows(endless))).startsWith("57014");
    }
  }
}
