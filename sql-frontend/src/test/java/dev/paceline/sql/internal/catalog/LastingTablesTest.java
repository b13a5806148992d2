package dev.paceline.sql.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LastingTablesTest {
  @TempDir Path folder;

  /** Inserts the numbers from 0 up, two rows at a time, and prints each once it is in. */
  static final class Inserter {
    private Inserter() {}

    public static void main(String[] arguments) {
      try (Engine engine = Engine.open(Path.of(arguments[0]), Map.of())) {
        Session session = engine.newSession();
        for (int number = 0; ; number++) {
          Rows.of(session, "INSERT INTO log VALUES ('child', $1), ('child', $1)", number);
          System.out.println(number);
        }
      }
    }
  }

  @Test
  void everyValueAndDefinitionOutlivesTheEngine() throws IOException {
    Files.writeString(folder.resolve("raw.txt"), "1;x\n");
    String values =
        "SELECT '' AS \"a \"\"b\", NULL::TEXT AS n, 'nan'::DOUBLE AS d, 1e20::DECIMAL(38,2) AS m,"
            + " TIME '10:00:00.000001' AS t, INTERVAL 1 MONTH AS i";
    run("CREATE TABLE kept AS " + values);
    run(
        "CREATE EXTERNAL TABLE \"it's\" (n INTEGER NOT NULL, s TEXT) LOCATION 'raw.txt' OPTIONS"
            + " (delimiter ';', header false)");
    run("CREATE VIEW v (one) AS SELECT n, ';' -- the end\nFROM \"it's\" -- really");

    assertThat(run("FROM kept")).isEqualTo(run(values));
    assertThat(run("SELECT one FROM v").single()).isEqualTo(1);
    assertThat(folder.resolve("paceline.sql"))
        .content()
        .startsWith("-- Paceline catalog, format 1\n")
        .contains("CREATE VIEW \"v\" (\"one\") AS\nSELECT n");
  }

  /** The sample was written by the first release. Never write it again: users have such folders. */
  @Test
  void aFolderInTheFirstFormatCanBeReadAndChanged() throws IOException {
    Path sample = Path.of("src/test/resources/stored/format-1");
    try (Stream<Path> files = Files.walk(sample)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(sample.relativize(file)));
      }
    }

    assertThat(run("FROM every_type WHERE id = 1").lines())
        .isEqualTo(
            run(
"""
SELECT 1, true, -8, 300, 9000000000, 12.34, 123456789012345678901234.5678, 1.5, -2.25, 'Zoë',
  DATE '2024-02-29', TIME '10:00:00.000001', TIMESTAMP '2024-02-29 23:59:59.5',
  INTERVAL 14 MONTH, INTERVAL 90 MINUTE
""")
                .lines());
    assertThat(run("FROM sides ORDER BY name").lines()).containsExactly("north|100", "south|100");
    assertThat(run("FROM declared").lines()).containsExactly("1|x", "2|y");
    assertThat(run("FROM empty").lines()).isEmpty();

    run("INSERT INTO every_type (id) VALUES (3)");
    assertThat(run("SELECT id, the_name, day FROM every_type WHERE id > 1").lines())
        .containsExactly("2|it's|NULL", "3|it's|NULL");
    assertThatThrownBy(() -> run("INSERT INTO every_type (id, day) VALUES (4, '2024-02-29')"))
        .hasMessageContaining("must be unique");
  }

  @Test
  void readingWritesNothingIntoTheFolder() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "a\n1\n");

    run("CREATE TEMP TABLE copied AS FROM t");

    assertThat(folder.toFile().list()).containsExactly("t.csv");
  }

  @Test
  void smallInsertsShareAFileAndDropRemovesOnlyThat() throws IOException {
    run("CREATE TABLE t (i INTEGER NOT NULL)");
    IntStream.range(0, 5).forEach(i -> run("INSERT INTO t VALUES (" + i + ")"));
    assertThatThrownBy(() -> run("INSERT INTO t VALUES (9), (NULL)"))
        .hasMessageContaining("cannot be NULL");
    Path tables = folder.resolve("paceline.tables");
    assertThat(run("FROM t").lines()).containsExactly("0", "1", "2", "3", "4");
    assertThat(tables.toFile().list()).hasSize(1);
    Files.writeString(tables.resolve("mine.csv"), "a\n1\n");

    run("DROP TABLE t");

    assertThat(tables.toFile().list()).containsExactly("mine.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT 'a script of my own' | If it is a file of your own",
        "-- Paceline catalog, format 2 | needs a newer Paceline",
        "-- Paceline catalog, format 1~CREATE VIEW v AS | At line 2",
        "-- Paceline catalog, format 1~CREATE TABLE v (i INT) FILES ('../t.csv') | not a statement"
            + " that Paceline writes"
      })
  void aCatalogFileThatCannotBeReadHidesNoDataAndIsNotOverwritten(String lines, String reason)
      throws IOException {
    Files.writeString(folder.resolve("t.csv"), "a\n1\n");
    Path catalog = Files.writeString(folder.resolve("paceline.sql"), lines.replace('~', '\n'));

    Rows rows = run("FROM t");

    assertThat(rows.single()).isEqualTo(1L);
    assertThat(rows.warnings()).singleElement().asString().contains(reason);
    assertThatThrownBy(() -> run("CREATE VIEW w AS SELECT 1")).hasMessageContaining(reason);
    assertThat(catalog).hasContent(lines.replace('~', '\n'));
  }

  @Test
  void twoProcessesLoseNothingAndAKillLeavesWholeStatements() throws Exception {
    run("CREATE TABLE log (writer VARCHAR, number INTEGER)");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Inserter.class.getName(),
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    int rounds = 20;
    try (Engine engine = Engine.open(folder, Map.of());
        java.io.BufferedReader progress = child.inputReader(UTF_8)) {
      for (int number = 0; number < rounds; number++) {
        assertThat(progress.readLine()).isEqualTo(Integer.toString(number));
        Rows.of(engine.newSession(), "INSERT INTO log VALUES ('parent', ?)", number);
      }
    } finally {
      child.destroyForcibly().waitFor();
    }

    assertThat(run("SELECT count(*) FROM log WHERE writer = 'parent'").single())
        .isEqualTo((long) rounds);
    assertThat(
            run("SELECT count(*) = 2 * (max(number) + 1) AND max(number) >= 19 FROM log WHERE"
                    + " writer = 'child'")
                .single())
        .isEqualTo(true);
  }

  /** Each statement gets an engine of its own. */
  private Rows run(String sql) {
    try (Engine engine = Engine.open(folder, Map.of())) {
      return Rows.of(engine.newSession(), sql);
    }
  }
}
