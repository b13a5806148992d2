package dev.paceline.sql.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.catalog.Access;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a server's users may read and write. All files are the test's own. */
class RemoteAccessTest {
  @TempDir Path root;
  private Engine engine;

  @BeforeEach
  void open() throws IOException {
    Path served = Files.createDirectory(root.resolve("served"));
    Files.writeString(served.resolve("inside.csv"), "a\n1\n");
    Files.writeString(root.resolve("outside.csv"), "a\n2\n");
    Files.createSymbolicLink(served.resolve("linked.csv"), root.resolve("outside.csv"));
    Files.createSymbolicLink(served.resolve(".up"), root);
    engine = Engine.open(served, Map.of());
  }

  @AfterEach
  void close() {
    engine.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "FROM '../outside.csv'",
        "FROM '../absent.csv'",
        "FROM 'ROOT/*.csv'",
        "FROM \"ROOT/outside.csv\"",
        "FROM linked",
        "FROM read_parquet('linked.csv')",
        "FROM read_json('../outside.csv')",
        "FROM read_xlsx('.up/outside.csv')",
        "FROM 'file://ROOT/outside.csv'",
        "FROM 'nostore://127.0.0.1/t.parquet'",
        "FROM read_jdbc('jdbc:nothing:', table => 't')",
        "CREATE EXTERNAL TABLE e LOCATION 'JDBC:nothing:' OPTIONS (table 't')",
        "COPY inside TO 'jdbc:nothing:' (table 't')",
        "COPY inside TO 'nostore://127.0.0.1/t.parquet'",
        "COPY inside TO 'file://ROOT/new.parquet'",
        "COPY inside TO '../new' (PARTITION_BY a)",
        "COPY inside TO '.' (PARTITION_BY a, OVERWRITE)",
        "FROM rejected_rows('.up/outside.csv')",
        "CREATE EXTERNAL TABLE e LOCATION '../outside.csv'",
        "COPY inside TO '../new.csv'",
        "COPY inside TO '.up/new.csv'",
        "COPY inside TO 'inside.csv'",
        "COPY inside TO 'paceline.sql'",
        "SET threads = 1",
        "RESET cache_dir"
      })
  void evenAWritableServerRefuses(String sql) {
    assertDenied(Access.remote("ann", true), sql.replace("ROOT", root.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TABLE made (i INTEGER)",
        "CREATE VIEW made AS SELECT 1",
        "CREATE EXTERNAL TABLE made LOCATION 'inside.csv'",
        "INSERT INTO kept VALUES (1)",
        "DROP TABLE kept",
        "COPY inside TO 'new.csv'"
      })
  void aReadOnlyServerRefuses(String sql) {
    Rows.of(engine.newSession(), "CREATE TABLE kept (i INTEGER)");

    assertDenied(Access.remote("ann", false), sql);
  }

  @Test
  void aReadOnlyServerAllowsTemporaryTablesAndWhatItsOperatorAdded() {
    engine.addTable("added", root.resolve("outside.csv").toString());
    Session session = engine.newSession(Access.remote("ann", false));

    Rows.of(session, "CREATE LOCAL TEMPORARY TABLE mine (a INTEGER) ON COMMIT PRESERVE ROWS");
    Rows.of(session, "INSERT INTO mine FROM 'inside.csv' UNION ALL FROM added");

    assertThat(Rows.of(session, "SELECT sum(a), current_user FROM mine").lines())
        .containsExactly("3|ann");
  }

  @Test
  void aLocalUsersPlanIsNotLentToARemoteOne() {
    assertThat(Rows.of(engine.newSession(), "FROM linked").single()).isEqualTo(2L);

    assertDenied(Access.remote(Access.LOCAL.user(), false), "FROM linked");
  }

  private void assertDenied(Access access, String sql) {
    assertThatThrownBy(() -> Rows.of(engine.newSession(access), sql))
        .isInstanceOfSatisfying(
            QueryException.class,
            e -> assertThat(e.code()).as(e.getMessage()).isEqualTo(ErrorCode.PERMISSION_DENIED));
  }
}
