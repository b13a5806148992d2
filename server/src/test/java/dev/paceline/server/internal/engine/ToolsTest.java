package dev.paceline.server.internal.engine;

import static dev.paceline.server.internal.testing.Jdbc.rows;
import static dev.paceline.server.internal.testing.Jdbc.update;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.Served;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jdbi.v3.core.Jdbi;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import schemacrawler.schema.Catalog;
import schemacrawler.schema.Table;
import schemacrawler.schemacrawler.SchemaCrawlerOptionsBuilder;
import schemacrawler.tools.utility.SchemaCrawlerUtility;
import us.fatehi.utility.datasource.DatabaseConnectionSources;
import us.fatehi.utility.datasource.MultiUseUserCredentials;

/** Real client libraries, and the calls that desktop tools are known to make, against a server. */
class ToolsTest {
  private static final List<Logger> CHATTY_LOGGERS =
      List.of(Logger.getLogger("schemacrawler"), Logger.getLogger("us.fatehi"));

  @TempDir static Path folder;
  @AutoClose static Served served;

  @BeforeAll
  static void serve() throws IOException {
    CHATTY_LOGGERS.forEach(logger -> logger.setLevel(Level.OFF));
    System.setProperty("org.jooq.no-logo", "true");
    System.setProperty("org.jooq.no-tips", "true");
    served = new Served(folder, false);
  }

  @ParameterizedTest
  @EnumSource(names = {"OURS", "PROTOBUF"})
  void jdbiOverAHikariPool(Client client) {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(client.url(served.server.port()));
      pool.setMaximumPoolSize(2);
      Jdbi jdbi = Jdbi.create(pool);
      for (long id = 1; id <= 3; id++) {
        long wanted = id;
        Long found =
            jdbi.withHandle(
                handle ->
                    handle
                        .createQuery("SELECT id FROM rides WHERE id = :id")
                        .bind("id", wanted)
                        .mapTo(Long.class)
                        .one());
        assertThat(found).isEqualTo(wanted);
      }
    }
  }

  @Test
  void jooq() throws SQLException {
    try (Connection connection = served.connect(false)) {
      DSLContext jooq = DSL.using(connection);
      var id = DSL.field(DSL.name("id"), Long.class);
      var day = DSL.field(DSL.name("day"), LocalDate.class);

      assertThat(jooq.selectOne().fetchSingle().value1()).isEqualTo(1);
      assertThat(
              jooq.select(day)
                  .from("rides")
                  .where(id.gt(0L))
                  .orderBy(id)
                  .limit(1)
                  .offset(1)
                  .fetch(day))
          .containsExactly(LocalDate.of(1999, 12, 31));
      assertThat(jooq.meta().getTables("rides").get(0).fields()).hasSize(6);
    }
  }

  @Test
  void schemaCrawler() throws Exception {
    try (var source =
        DatabaseConnectionSources.newDatabaseConnectionSource(
            Client.OURS.url(served.server.port()), new MultiUseUserCredentials("ana", ""))) {
      Catalog catalog =
          SchemaCrawlerUtility.getCatalog(
              source, SchemaCrawlerOptionsBuilder.newSchemaCrawlerOptions());

      Table rides =
          catalog.getTables().stream()
              .filter(t -> t.getName().equals("rides"))
              .findAny()
              .orElseThrow();
      assertThat(rides.getColumns())
          .extracting(column -> column.getColumnDataType().getName())
          .containsExactly("BIGINT", "VARCHAR", "DECIMAL", "DATE", "TIMESTAMP", "BOOLEAN");
    }
  }

  @Test
  void theCallsOfDBeaverAndDataGrip() throws SQLException {
    try (Connection connection = served.connect(false)) {
      DatabaseMetaData meta = connection.getMetaData();
      assertThat(rows(meta.getSchemas("paceline", "%"), "TABLE_SCHEM")).containsExactly("main");
      assertThat(rows(meta.getColumns("paceline", "main", "ride\\_log", "%"))).hasSize(2);
      assertThat(rows(meta.getPrimaryKeys("paceline", "main", "ride_log"))).isEmpty();
      assertThat(rows(meta.getImportedKeys("paceline", "main", "ride_log"))).isEmpty();
      assertThat(rows(meta.getProcedures("paceline", "main", "%"))).isEmpty();
      assertThat(rows(connection, "SELECT 'keep alive'")).containsExactly("keep alive");

      Statement page =
          connection.createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
      page.setMaxRows(2);
      assertThat(page.execute("SELECT x.* FROM paceline.main.rides x")).isTrue();
      assertThat(rows(page.getResultSet())).hasSize(2);
      assertThat(page.getMoreResults()).isFalse();
      assertThat(page.getLargeUpdateCount()).isEqualTo(-1);
      page.cancel();
    }
  }

  @Test
  void theCallsOfTableau() throws SQLException {
    try (Connection connection = served.connect(false)) {
      String shape = "SELECT * FROM \"main\".\"rides\" \"rides\" WHERE 1=0";
      assertThat(connection.prepareStatement(shape).getMetaData().getColumnCount()).isEqualTo(6);
      assertThat(rows(connection, shape)).isEmpty();

      update(
          connection,
          "CREATE LOCAL TEMPORARY TABLE \"#Tableau_1_Connect\" (\"COL\" INTEGER)"
              + " ON COMMIT PRESERVE ROWS");
      update(connection, "DROP TABLE \"#Tableau_1_Connect\"");
      String probe =
          "SELECT \"SUBCOL\" AS \"COL\" FROM (SELECT 1 AS \"SUBCOL\") \"SUBQUERY\" GROUP BY 1";
      assertThat(rows(connection, probe)).containsExactly("1");
    }
  }

  @Test
  void theCallsOfZeppelinAndMetabase() throws SQLException {
    try (Connection connection = served.connect(false)) {
      assertThat(rows(connection, "show databases")).containsExactly("paceline");
      connection.setReadOnly(true);
      connection.setHoldability(ResultSet.CLOSE_CURSORS_AT_COMMIT);
      String probe =
          "-- Metabase\nSELECT TRUE AS \"_\" FROM \"main\".\"rides\" WHERE 1 <> 1 LIMIT 0";
      assertThat(rows(connection, probe)).isEmpty();

      Statement statement = connection.createStatement();
      statement.setFetchSize(1000);
      statement.setMaxRows(1001);
      assertThat(rows(statement.executeQuery("SELECT * FROM rides ORDER BY id")))
          .containsExactly(
              "1|Zoë|12.50|2024-03-10|2024-03-10 02:30:00.123456|true",
              "2|null|-0.25|1999-12-31|1969-12-31 23:59:59|false",
              "3|O'Neil|null|null|null|null");
    }
  }
}
