package dev.paceline.server.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @TempDir Path folder;

  private record Outcome(int status, String out, String err) {}

  @Test
  void rowsGoToStdoutAndWarningsToStderr() throws IOException {
    Files.writeString(folder.resolve("1.csv"), "a,b\n1,2\n");
    Files.writeString(folder.resolve("2.csv"), "a,c\n3,4\n");

    Outcome outcome =
        run(
            "",
            "sql",
            "--table=t=" + folder,
            "--set=integer_division=true",
            "--format=csv",
            "-- a comment\nSELECT sum(a) / 3 AS n FROM t; SELECT count(*) AS m FROM t");

    assertThat(outcome.status()).isZero();
    assertThat(outcome.out()).isEqualTo("n\n1\nm\n2\n");
    assertThat(outcome.err()).startsWith("Warning: ");
    assertThat(outcome.err().lines()).doesNotHaveDuplicates();
  }

  @Test
  void sqlOrCsvMayComeOnStdin() {
    assertThat(run("SELECT 'é' AS e", "sql", "--format=json").out()).isEqualTo("[{\"e\":\"é\"}]\n");
    assertThat(run("n\n1\n2\n", "sql", "--table=t=-", "--format=csv", "SELECT sum(n) AS s FROM t"))
        .isEqualTo(new Outcome(0, "s\n3\n", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sql", "shell"})
  void aScriptInAnotherEncodingIsRefused(String command) {
    Outcome outcome = run(new ByteArrayInputStream("SELECT 'é';".getBytes(ISO_8859_1)), command);

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("stdin is not UTF-8");
  }

  @Test
  void onlyAClosedStdoutIsAQuietStop() {
    InputStream broken =
        new FilterInputStream(InputStream.nullInputStream()) {
          @Override
          public byte[] readAllBytes() throws IOException {
            throw new IOException("/mnt/pipeline is gone");
          }
        };

    assertThat(run(broken, "sql").status()).isEqualTo(1);
  }

  @Test
  void aScriptStopsAtItsFirstFailureAndNamesItsLine() throws IOException {
    Path script =
        Files.writeString(folder.resolve("s.sql"), "SELECT 1 AS a;\n\nSELECT b;\nSELECT 3");

    Outcome outcome = run("", "sql", "--format=csv", "-f", script.toString());

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).isEqualTo("a\n1\n");
    assertThat(outcome.err()).startsWith("Error: ").contains("line 3").doesNotContain("\tat ");
  }

  @Test
  void textWithMarkersAndANotebookAreScriptsToo() {
    Outcome marked =
        run("%md\nIt's a note\n%sql\nSELECT ${n=1} AS a\n%sql SELECT b", "sql", "--format=csv");
    Outcome tour =
        run(
            "",
            "sql",
            "--data=../examples/data",
            "--format=csv",
            "-f",
            "../examples/data/tour.notebook");

    assertThat(marked.out()).isEqualTo("a\n1\n");
    assertThat(marked.err()).contains("line 5, column 13");
    assertThat(tour.status()).as(tour.err()).isZero();
    assertThat(tour.out()).contains("hour,rider,trips\n", "origin,destination,trips,minutes\n");
  }

  @ParameterizedTest
  @CsvSource({
    "'', subcommand",
    "sq, sql",
    "sql, no SQL",
    "sql --format xml x, --format",
    "sql --set thread=1 x, threads",
    "sql -f absent.sql, absent.sql",
    "shell --data . --url x, not both",
    "shell --user ana, --url",
    "serve, --data",
    "serve --data . --port 70000, 65535",
    "serve --data . --max-running 0, positive",
    "serve --data . --tls-key k, --tls-cert",
    "user add a:b --users u, NAME",
    "submit absent.jar, absent.jar does not exist",
    "submit --master host:7077 a.jar, spark://host:7077",
    "submit pom.xml, not a jar",
    "submit --class Absent target/classes --help, has no class Absent",
    "cluster --workers 0, from 1 to 64",
    "cluster --memory lots, 512m",
    "cache, list|clear"
  })
  void wrongUsageExitsWithTwo(String arguments, String advice) {
    Outcome outcome = run("", arguments.isEmpty() ? new String[0] : arguments.split(" ", -1));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(advice, "--help");
  }

  /** The folder is absent, so that nothing would listen even if the refusal were lost. */
  @Test
  void servingBeyondLoopbackNeedsUsers() {
    Outcome outcome = run("", "serve", "--data=" + folder.resolve("absent"), "--host=0.0.0.0");

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("--users", "--no-auth");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sql",
        "shell",
        "serve",
        "history",
        "submit",
        "cluster",
        "cache",
        "user",
        "completion"
      })
  void helpHasExamples(String command) {
    assertThat(run("", command, "--help").out())
        .containsSubsequence("Examples:", "paceline " + command);
  }

  @Test
  void usersAreAddedListedAndRemoved() {
    String file = "--users=" + folder.resolve("users");

    assertThat(run("hunter2\n", "user", "add", "ana", file).status()).isZero();
    assertThat(run("", "user", "list", file).out()).isEqualTo("ana\n");
    assertThat(run("", "user", "remove", "anna", file).err()).contains("\"ana\"");
    assertThat(run("", "user", "remove", "ana", file).status()).isZero();
  }

  @Test
  void theCacheIsListedAndCleared() throws IOException {
    Path data = Files.writeString(folder.resolve("t.csv"), "n\n" + "1234567\n".repeat(200_000));
    Path cache = folder.resolve("cache");
    run("", "sql", "--table=t=" + data, "--set=cache_dir=" + cache, "SELECT sum(n) FROM t");

    assertThat(run("", "cache", "list", "--cache-dir=" + cache).out()).contains("t.csv", "200000");
    assertThat(run("", "cache", "clear", "--cache-dir=" + cache).err()).startsWith("Freed");
    assertThat(run("", "cache", "list", "--cache-dir=" + cache).out()).doesNotContain("t.csv");
  }

  private static Outcome run(String stdin, String... arguments) {
    return run(new ByteArrayInputStream(stdin.getBytes(UTF_8)), arguments);
  }

  private static Outcome run(InputStream in, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();

    Streams streams =
        new Streams(in, out, new PrintWriter(err), OptionalInt.empty(), OptionalInt.empty());
    return new Outcome(Main.run(streams, arguments), out.toString(), err.toString());
  }
}
