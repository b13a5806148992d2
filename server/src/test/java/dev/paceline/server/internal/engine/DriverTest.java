package dev.paceline.server.internal.engine;

import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.inBackground;
import static dev.paceline.server.internal.testing.Jdbc.rows;
import static dev.paceline.server.internal.testing.Jdbc.update;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.paceline.server.internal.testing.Jdbc;
import dev.paceline.server.internal.testing.Served;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TimeZone;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Statements and results of our driver, which must be the same embedded and remote. */
@ParameterizedClass
@ValueSource(booleans = {true, false})
class DriverTest {
  private static final LocalDateTime AT = LocalDateTime.parse("2024-03-10T02:30:00.123456");
  private static final String HOURS_OF_WORK =
      "SELECT count(*) FROM range(100000) a(x), range(100000) b(y), range(1000) c(z)"
          + " WHERE x + y + z = -1";

  @TempDir static Path folder;
  @AutoClose static Served served;
  @Parameter boolean embedded;
  @AutoClose Connection connection;

  @BeforeAll
  static void serve() throws IOException {
    served = new Served(folder, false);
  }

  @BeforeEach
  void connect() throws SQLException {
    connection = served.connect(embedded);
  }

  @Test
  void valuesKeepTheirTypesAndWallClocksInAnyZone() throws SQLException {
    TimeZone original = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    try (ResultSet row =
        connection.createStatement().executeQuery("SELECT * FROM rides ORDER BY id")) {
      assertThat(row.next()).isTrue();
      assertThat(row.getObject("ID")).isEqualTo(1L);
      assertThat(row.getString("rider name")).isEqualTo("Zoë");
      assertThat(row.getObject("fare")).isEqualTo(new BigDecimal("12.50"));
      assertThat(row.getDouble("fare")).isEqualTo(12.5);
      assertThat(row.getObject("day")).isEqualTo(Date.valueOf("2024-03-10"));
      assertThat(row.getObject("at", LocalDateTime.class)).isEqualTo(AT);
      assertThat(row.getTimestamp("at").toLocalDateTime()).isEqualTo(AT);
      assertThat(row.getDate("at")).hasToString("2024-03-10");
      assertThat(row.getBoolean("member")).isTrue();
      assertThat(failure(() -> row.getInt(2))).contains("22018", "Rider Name", "Zoë");
      assertThat(failure(() -> row.getInt("fares"))).contains("42703", "fare");
      assertThat(failure(() -> row.getInt(7))).startsWith("07009");
      assertThat(row.next() && !row.isLast()).isTrue();
      assertThat(row.next() && row.isLast()).isTrue();
      assertThat(row.getDouble("fare")).isZero();
      assertThat(row.wasNull()).isTrue();
      assertThat(row.next()).isFalse();
      assertThat(failure(() -> row.getInt(1))).startsWith("24000");
    } finally {
      TimeZone.setDefault(original);
    }
  }

  @Test
  void parametersComeBackAsTheyWent() throws SQLException {
    PreparedStatement echo = connection.prepareStatement("SELECT ?");
    for (Object value :
        List.of(
            Long.MIN_VALUE,
            true,
            "'); DROP TABLE rides; -- 🚲",
            new BigDecimal("-12345678901234567890123456789012345.678"),
            Double.NaN,
            AT,
            AT.toLocalDate(),
            AT.toLocalTime(),
            AT.toInstant(ZoneOffset.UTC),
            Timestamp.valueOf("1969-12-31 23:59:59.999999"),
            Duration.ofMillis(-1500),
            Period.of(1, 2, 0))) {
      echo.setObject(1, value);
      ResultSet result = echo.executeQuery();
      assertThat(result.next()).isTrue();
      assertThat((Object) result.getObject(1, value.getClass())).isEqualTo(value);
    }
  }

  @Test
  void aPreparedStatementDescribesItselfBeforeItRuns() throws SQLException {
    PreparedStatement statement =
        connection.prepareStatement("SELECT fare AS paid FROM rides WHERE day > ? AND id <> ?");

    assertThat(statement.getMetaData().getColumnLabel(1)).isEqualTo("paid");
    assertThat(statement.getMetaData().getScale(1)).isEqualTo(2);
    assertThat(statement.getParameterMetaData().getParameterType(1)).isEqualTo(Types.DATE);
    statement.setDate(1, Date.valueOf("2000-01-01"));
    assertThat(failure(statement::executeQuery)).contains("07001", "Parameter 2");
    assertThat(failure(() -> statement.setInt(3, 0))).startsWith("07009");
    statement.setInt(2, 5);
    assertThat(rows(statement.executeQuery())).containsExactly("12.50");
  }

  @Test
  void aBatchReportsHowFarItGot() throws SQLException {
    update(connection, "CREATE TEMPORARY TABLE t (n INTEGER)");
    PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?)");
    for (Object value : Arrays.asList(1, null, "three", 4)) {
      insert.setObject(1, value);
      insert.addBatch();
    }

    BatchUpdateException error =
        catchThrowableOfType(BatchUpdateException.class, insert::executeBatch);

    assertThat(error.getUpdateCounts()).containsExactly(1, 1);
    assertThat(rows(connection, "SELECT * FROM t ORDER BY n")).containsExactly("1", "null");
  }

  @Test
  void aStatementWithTheWrongOutcomeIsRefusedBeforeItRuns() throws SQLException {
    update(connection, "CREATE TEMPORARY TABLE t (n INTEGER)");
    PreparedStatement insert =
        connection.prepareStatement("WITH one AS (SELECT 1) INSERT INTO t FROM one");

    assertThat(failure(insert::executeQuery)).contains("42000", "executeUpdate");
    assertThat(failure(() -> update(connection, HOURS_OF_WORK))).contains("42000", "executeQuery");
    assertThat(rows(connection, "FROM t")).isEmpty();
    assertThat(insert.executeUpdate()).isEqualTo(1);
  }

  @Test
  void aStreamIsReadOnlyAsFarAsItsLength() throws SQLException {
    PreparedStatement echo = connection.prepareStatement("SELECT ?, ?");
    Reader text = new StringReader("abcde");

    echo.setCharacterStream(1, text, 2);
    echo.setCharacterStream(2, text);

    assertThat(rows(echo.executeQuery())).containsExactly("ab|cde");
    assertThat(failure(() -> echo.setCharacterStream(1, text, -1))).startsWith("22023");
  }

  @Test
  void aRollbackDoesNotPretend() throws SQLException {
    connection.setAutoCommit(false);
    rows(connection, "SELECT 1");
    update(connection, "USE main");
    update(connection, "BEGIN");
    connection.rollback();
    update(connection, "CREATE TEMPORARY TABLE kept (n INTEGER)");
    update(connection, "COMMIT");
    connection.rollback();

    update(connection, "CREATE TEMPORARY TABLE t (n INTEGER)");

    assertThat(failure(connection::rollback)).contains("0A000", "no transactions");
  }

  @Test
  void maxRowsEndsAResult() throws SQLException {
    PreparedStatement statement = connection.prepareStatement("SELECT * FROM range(10000000000)");
    statement.setMaxRows(3);
    statement.setFetchSize(2);

    assertThat(rows(statement.executeQuery())).containsExactly("0", "1", "2");
  }

  @Test
  void errorsHaveTheirStates() {
    assertThat(failure(() -> connection.prepareStatement("SELECT FROM WHERE"))).startsWith("42601");
    assertThat(failure(() -> rows(connection, "SELECT * FROM ridez"))).contains("42P01", "rides");
    assertThat(failure(() -> rows(connection, "SELECT * FROM broken"))).contains("22P04", "line 3");
    String lateOverflow = "SELECT CAST(n * 4000 AS INTEGER) FROM range(1000000) t(n)";
    assertThat(failure(() -> rows(connection, lateOverflow))).startsWith("22");
  }

  @Test
  void warningsComeWithEachExecution() throws SQLException {
    Statement statement = connection.createStatement();
    for (int time = 0; time < 2; time++) {
      statement.execute("SELECT * FROM drift");
      assertThat(statement.getWarnings().getMessage()).contains("\"b\"");
    }
    statement.execute("SELECT 1");
    assertThat((Throwable) statement.getWarnings()).isNull();
  }

  @Test
  void cancelStopsTheEngine() throws Exception {
    Statement statement = connection.createStatement();
    Future<String> outcome = inBackground(() -> failure(() -> statement.execute(HOURS_OF_WORK)));
    Jdbc.eventually(() -> rows(connection, "SHOW QUERIES").toString().contains("x + y + z"));

    statement.cancel();

    assertThat(outcome.get()).startsWith("57014");
    Jdbc.eventually(() -> !rows(connection, "SHOW QUERIES").toString().contains("x + y + z"));
  }

  @Test
  void settingsArePropertiesOfOneConnection() throws SQLException {
    String url = connection.getMetaData().getURL();
    Properties properties = new Properties();
    properties.putAll(Map.of("integer_division", "true", "ApplicationName", "a tool"));

    try (Connection other = DriverManager.getConnection(url, properties)) {
      assertThat(rows(other, "SELECT 7 / 2")).containsExactly("3");
      assertThat(rows(connection, "SELECT 7 / 2")).containsExactly("3.5");
    }
    assertThat(failure(() -> DriverManager.getConnection(url + ";integer_divison=true")))
        .contains("integer_division");
  }

  @Test
  void closingCascades() throws SQLException {
    Statement statement = connection.createStatement();
    ResultSet first = statement.executeQuery("SELECT 1");
    ResultSet second = statement.executeQuery("SELECT 2");
    assertThat(first.isClosed() && connection.isValid(30)).isTrue();

    connection.close();

    assertThat(second.isClosed() && statement.isClosed()).isTrue();
    assertThat(connection.isValid(30)).isFalse();
    assertThat(failure(second::next)).startsWith("08003");
  }
}
