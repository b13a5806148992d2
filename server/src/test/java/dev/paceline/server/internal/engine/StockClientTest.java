package dev.paceline.server.internal.engine;

import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.Jdbc;
import dev.paceline.server.internal.testing.Served;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Values and statements through Avatica's own client. */
class StockClientTest {
  @TempDir static Path folder;
  @AutoClose static Served served;

  @BeforeAll
  static void serve() throws IOException {
    served = new Served(folder, false);
  }

  @ParameterizedTest
  @EnumSource(names = {"PROTOBUF", "JSON"})
  void everyTypeArrives(Client client) throws SQLException {
    try (Connection connection = served.server.connect(client)) {
      ResultSet row =
          connection
              .createStatement()
              .executeQuery(
                  """
                  SELECT -id, fare, day, "at", member, "Rider Name", CAST(-1 AS TINYINT),
                    CAST(0.5 AS REAL), CAST('-inf' AS DOUBLE), TIME '10:00:01', INTERVAL '3' DAY, NULL
                  FROM rides WHERE id = 2\
                  """);
      assertThat(row.next()).isTrue();
      List<Object> values = new ArrayList<>();
      while (values.size() < row.getMetaData().getColumnCount()) {
        values.add(row.getObject(values.size() + 1));
      }

      assertThat(values)
          .containsExactly(
              -2L,
              new BigDecimal("-0.25"),
              Date.valueOf("1999-12-31"),
              Timestamp.valueOf("1969-12-31 23:59:59"),
              false,
              null,
              (byte) -1,
              0.5f,
              Double.NEGATIVE_INFINITY,
              Time.valueOf("10:00:01"),
              "3 days",
              null);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PROTOBUF", "JSON"})
  void parametersBatchesAndLimitsWork(Client client) throws SQLException {
    try (Connection connection = served.server.connect(client)) {
      Jdbc.update(connection, "CREATE TEMPORARY TABLE t (d DATE, m DECIMAL(30,2), s TIMESTAMP)");
      PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?)");
      insert.setDate(1, Date.valueOf("2024-02-29"));
      insert.setBigDecimal(2, new BigDecimal("1234567890123456789012.34"));
      assertThat(failure(insert::execute)).contains("07001", "Parameter 3");
      insert.setTimestamp(3, Timestamp.valueOf("2024-01-02 03:04:05.678"));
      assertThat(insert.executeUpdate()).isEqualTo(1);
      insert.setNull(2, Types.DECIMAL);
      insert.addBatch();
      assertThat(insert.executeBatch()).containsExactly(1);
      connection.setAutoCommit(false);
      connection.commit();
      connection.rollback();

      PreparedStatement select =
          connection.prepareStatement("SELECT * FROM t WHERE d = ? ORDER BY m");
      select.setDate(1, Date.valueOf("2024-02-29"));
      assertThat(rows(select.executeQuery()))
          .containsExactly(
              "2024-02-29|1234567890123456789012.34|2024-01-02 03:04:05.678",
              "2024-02-29|null|2024-01-02 03:04:05.678");
      assertThat(select.getParameterMetaData().getParameterCount()).isEqualTo(1);
      Statement limited = connection.createStatement();
      limited.setMaxRows(2);
      assertThat(rows(limited.executeQuery("SELECT * FROM range(1000)"))).hasSize(2);
      assertThat(failure(() -> connection.prepareStatement("SELECT * FROM no")))
          .startsWith("42P01");
    }
  }
}
