package dev.paceline.server.internal.engine;

import static dev.paceline.server.internal.testing.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.Jdbc;
import dev.paceline.server.internal.testing.Served;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.JDBCType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetaDataTest {
  private static final Map<String, String> ESCAPE_ARGUMENTS =
      Map.ofEntries(
          Map.entry("PI|RAND|CURDATE|CURTIME|NOW", ""),
          Map.entry("ATAN2|MOD|POWER|ROUND|TRUNCATE|IFNULL", "7, 2"),
          Map.entry("ASCII|LCASE|UCASE|LENGTH|LTRIM|RTRIM", "'a'"),
          Map.entry("CONCAT|LOCATE", "'a', 'b'"),
          Map.entry("LEFT|RIGHT|REPEAT", "'a', 2"),
          Map.entry("REPLACE", "'a', 'b', 'c'"),
          Map.entry("SUBSTRING", "'abc', 1, 2"),
          Map.entry("TIMESTAMPADD", "SQL_TSI_DAY, 1, {d '2024-01-01'}"),
          Map.entry("TIMESTAMPDIFF", "SQL_TSI_DAY, {d '2024-01-01'}, {d '2024-01-03'}"),
          Map.entry(
              "DAY.+|HOUR|MINUTE|MONTH.*|QUARTER|SECOND|WEEK|YEAR", "{ts '2024-01-01 10:00:00'}"));

  @TempDir static Path folder;
  @AutoClose static Served served;

  @BeforeAll
  static void serve() throws IOException {
    served = new Served(folder, false);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noMethodThrows(boolean embedded) throws Exception {
    try (Connection connection = served.connect(embedded)) {
      DatabaseMetaData meta = connection.getMetaData();
      for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
        Object[] arguments =
            Arrays.stream(method.getParameterTypes())
                .map(type -> Map.of(int.class, 0, boolean.class, false).get(type))
                .toArray();
        Object answer = method.invoke(meta, arguments);
        assertThat(answer).as(method.getName()).isNotNull();
        if (answer instanceof ResultSet listing) {
          assertThat(rows(listing)).doesNotContainNull();
        }
      }
      assertThat(meta.getDatabaseProductName()).isEqualTo("Paceline");
      assertThat(rows(meta.getFunctions(null, null, "UPPE_"), "FUNCTION_NAME")).contains("upper");
    }
  }

  @ParameterizedTest
  @EnumSource
  void tablesAndColumnsAreFoundByPattern(Client client) throws SQLException {
    try (Connection connection = served.server.connect(client)) {
      DatabaseMetaData meta = connection.getMetaData();
      Jdbc.update(connection, "CREATE TEMPORARY VIEW ride_view AS SELECT 1 AS one");

      assertThat(rows(meta.getTables(null, null, "RIDE_LOG", null), "TABLE_NAME"))
          .containsExactly("rideXlog", "ride_log");
      assertThat(
              rows(
                  meta.getTables("paceline", "main", "ride\\_%", null), "TABLE_NAME", "TABLE_TYPE"))
          .containsExactly("ride_log|TABLE", "ride_view|VIEW");
      assertThat(rows(meta.getTables(null, null, "%", new String[] {"VIEW", "DYNAMIC_TABLE"})))
          .hasSize(1);
      assertThat(rows(meta.getTables("other", null, "%", null))).isEmpty();
      assertThat(
              rows(
                  meta.getColumns(null, null, "%", "%a%e"),
                  "TABLE_NAME",
                  "COLUMN_NAME",
                  "TYPE_NAME",
                  "ORDINAL_POSITION"))
          .containsExactly("rides|Rider Name|VARCHAR|2", "rides|fare|DECIMAL|3");
      assertThat(rows(meta.getSchemas())).containsExactly("main|paceline");
      assertThat(rows(meta.getTypeInfo(), "TYPE_NAME")).contains("BIGINT", "TIMESTAMP");
      assertThat(rows(meta.getTableTypes())).contains("TABLE");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFunctionListsItsResultAndParameters(boolean embedded) throws SQLException {
    try (Connection connection = served.connect(embedded)) {
      ResultSet columns = connection.getMetaData().getFunctionColumns(null, null, "atan2", "%");

      assertThat(rows(columns, "ORDINAL_POSITION", "COLUMN_TYPE", "COLUMN_NAME", "DATA_TYPE"))
          .containsExactly("0|4||8", "1|1|y|8", "2|1|x|8");
    }
  }

  @Test
  void everyListedEscapeFunctionRuns() throws SQLException {
    try (Connection connection = served.connect(false)) {
      DatabaseMetaData meta = connection.getMetaData();
      String all =
          String.join(
              ",",
              meta.getNumericFunctions(),
              meta.getStringFunctions(),
              meta.getTimeDateFunctions(),
              meta.getSystemFunctions());
      List<String> failures = new ArrayList<>();
      for (String name : all.split(",", -1)) {
        String arguments =
            ESCAPE_ARGUMENTS.entrySet().stream()
                .filter(entry -> name.matches(entry.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("1");
        try {
          rows(connection, "SELECT {fn %s(%s)}".formatted(name, arguments));
        } catch (SQLException e) {
          failures.add(name + ": " + e.getMessage());
        }
      }
      assertThat(failures).isEmpty();
    }
  }

  @Test
  void everyPromisedConversionRuns() throws SQLException {
    try (Connection connection = served.connect(true)) {
      DatabaseMetaData meta = connection.getMetaData();
      List<String> calls = new ArrayList<>();
      for (JDBCType from : JDBCType.values()) {
        for (JDBCType to : JDBCType.values()) {
          if (meta.supportsConvert(from.getVendorTypeNumber(), to.getVendorTypeNumber())) {
            calls.add("{fn CONVERT({fn CONVERT(NULL, SQL_%s)}, SQL_%s)}".formatted(from, to));
          }
        }
      }

      assertThat(rows(connection, "SELECT " + String.join(", ", calls))).hasSize(1);
      assertThat(meta.supportsConvert(Types.DATE, Types.INTEGER)).isFalse();
    }
  }
}
