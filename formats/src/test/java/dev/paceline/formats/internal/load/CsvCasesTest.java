package dev.paceline.formats.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads each folder of csv-cases with no options. DuckDB parses the JSON and runs the queries. */
class CsvCasesTest {
  private static final Path CASES = Path.of("src/test/resources/csv-cases");
  private static final String PACKED = ".unpack.gz";

  @RegisterExtension final Folder folder = new Folder();

  static List<String> cases() throws IOException {
    try (Stream<Path> folders = Files.list(CASES)) {
      return folders
          .filter(Files::isDirectory)
          .map(it -> it.getFileName().toString())
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheExpectedValuesOrMessage(String name) throws Exception {
    copyInputs(CASES.resolve(name));
    TableDefinition table = DataFolder.tables(folder.path("")).get("t");
    String expected = Files.readString(CASES.resolve(name).resolve("expected.json"));
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
      List<String> words = select(duck, expected, "$.message[*]");
      if (!words.isEmpty()) {
        assertThat(messageOf(table)).contains(words);
        return;
      }
      Loaded loaded = folder.load(table);
      List<String> cells = select(duck, expected, "$.rows[*][*]");
      List<String> columns = select(duck, expected, "$.columns[*]");
      if (columns.isEmpty()) {
        assertThat(query(duck, loaded, select(duck, expected, "$.**.sql").get(0))).isEqualTo(cells);
      } else {
        assertThat(loaded.names()).isEqualTo(columns);
        assertThat(loaded.types().stream().map(CsvCasesTest::family))
            .isEqualTo(select(duck, expected, "$.types[*]"));
        assertThat(loaded.values().stream().flatMap(List::stream).map(CsvCasesTest::plain))
            .isEqualTo(cells);
      }
    }
  }

  private String messageOf(TableDefinition table) {
    try {
      return folder.load(table).warnings();
    } catch (QueryException e) {
      return e.getMessage();
    }
  }

  private void copyInputs(Path from) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = from.relativize(file).toString();
        try (InputStream in = Files.newInputStream(file)) {
          folder.write(
              name.replace(PACKED, ""),
              (name.endsWith(PACKED) ? new GZIPInputStream(in) : in).readAllBytes());
        }
      }
    }
  }

  private static List<String> select(Connection duck, String json, String path)
      throws SQLException {
    String sql = "SELECT unnest(json_extract_string(?, '%s'))".formatted(path);
    try (java.sql.PreparedStatement statement = duck.prepareStatement(sql)) {
      statement.setString(1, json);
      return cells(statement.executeQuery());
    }
  }

  private static List<String> query(Connection duck, Loaded table, String sql) throws SQLException {
    List<String> names = table.names();
    try (Statement statement = duck.createStatement()) {
      statement.execute("CREATE TABLE texts (" + String.join(" VARCHAR, ", names) + " VARCHAR)");
      try (DuckDBAppender appender = ((DuckDBConnection) duck).createAppender("texts")) {
        for (List<Object> row : table.values()) {
          appender.beginRow();
          for (Object value : row) {
            appender.append(value == null ? null : Loaded.text(value));
          }
          appender.endRow();
        }
      }
      List<String> casts =
          names.stream().map(it -> "%s::%s AS %1$s".formatted(it, table.type(it))).toList();
      statement.execute("CREATE VIEW t AS SELECT " + String.join(", ", casts) + " FROM texts");
      return cells(statement.executeQuery(sql));
    }
  }

  private static List<String> cells(ResultSet result) throws SQLException {
    List<String> cells = new ArrayList<>();
    while (result.next()) {
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        boolean timestamp = result.getMetaData().getColumnType(column) == java.sql.Types.TIMESTAMP;
        cells.add(
            timestamp
                ? plain(result.getObject(column, LocalDateTime.class))
                : result.getString(column));
      }
    }
    return cells;
  }

  private static String plain(Object value) {
    if (value instanceof Number) {
      return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }
    return value == null ? null : Loaded.text(value);
  }

  private static String family(String type) {
    return type.replace("BIGINT", "INTEGER")
        .replace("VARCHAR", "TEXT")
        .replaceAll("DECIMAL.*|DOUBLE", "DECIMAL_OR_DOUBLE");
  }
}
