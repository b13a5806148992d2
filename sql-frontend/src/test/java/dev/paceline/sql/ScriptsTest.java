package dev.paceline.sql;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.kernel.Tier;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.remote.Masters;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.testing.Rows;
import dev.paceline.sql.internal.testing.Script;
import dev.paceline.sql.internal.testing.Spills;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs every {@link Script} under src/test/resources/scripts, on one thread and on four with tiny
 * partitions, with broadcast and partitioned joins, and with compiled and interpreted kernels. One
 * run serializes all that a cluster would. -Dscript=TEXT picks those with it in their path.
 */
class ScriptsTest {
  private static final Path SCRIPTS = Path.of("../sql-frontend/src/test/resources/scripts");
  private static final boolean ON_CLUSTER = System.getProperty(Masters.PROPERTY) != null;

  private static final List<Map<String, String>> SETTINGS =
      List.of(
          Map.of("threads", "1"),
          Map.of("threads", "4", "min_rows_per_task", "1"),
          Map.of("threads", "4", "min_rows_per_task", "1", "broadcast_threshold", "0"));

  @TempDir Path scratch;

  static List<String> scripts() throws IOException {
    try (Stream<Path> files = Files.walk(SCRIPTS)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> SCRIPTS.relativize(file).toString())
          .filter(name -> name.contains(System.getProperty("script", "")))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scripts")
  void passes(String name) throws Exception {
    Script script = Script.read(SCRIPTS.resolve(name));
    Map<Integer, String> failures = new TreeMap<>();
    Map<Script.Step, List<String>> oracle = askDuckDb(script, failures);
    boolean needsFolder = script.steps().stream().anyMatch(step -> step.kind().equals("file"));
    for (Map<String, String> settings : settingsFor(name)) {
      Tier tier = settings.equals(SETTINGS.get(0)) ? Tier.COMPILED : Tier.INTERPRETED;
      Path folder = Files.createTempDirectory(scratch, "data");
      try (Tier.Forced forced = tier.force();
          Engine engine = needsFolder ? Engine.open(folder, settings) : Engine.inMemory(settings);
          Session session = engine.newSession()) {
        if (settings.equals(SETTINGS.get(1)) && !ON_CLUSTER) {
          Primitives.rehearseCluster(engine.context());
        }
        for (Script.Step step : script.steps()) {
          run(
                  step,
                  session,
                  folder,
                  step.expected().or(() -> Optional.ofNullable(oracle.get(step))))
              .ifPresent(
                  fault ->
                      failures.putIfAbsent(
                          step.line(), report(step, fault + " with " + new TreeMap<>(settings))));
        }
      }
    }
    assertThat(failures)
        .withFailMessage(() -> name + "\n" + String.join("\n", failures.values()))
        .isEmpty();
  }

  @Tag("one-jvm") // It sets the budget of this process.
  @ParameterizedTest(name = "{0}")
  @MethodSource("someScripts")
  void passesWhileEveryOperatorSpills(String name) throws Exception {
    Script script = Script.read(SCRIPTS.resolve(name));
    Map<Integer, String> failures = new TreeMap<>();
    Map<Script.Step, List<String>> oracle = askDuckDb(script, failures);
    boolean needsFolder = script.steps().stream().anyMatch(step -> step.kind().equals("file"));
    assumeFalse(
        script.steps().stream().anyMatch(step -> step.sql().contains("PARTITIONED BY")),
        "A partitioned copy of a table must fit in memory");
    Map<String, String> settings = Map.of("threads", "2", "min_rows_per_task", "1");
    try (Engine engine = needsFolder ? Engine.open(scratch, settings) : Engine.inMemory(settings);
        Session session = engine.newSession()) {
      for (Script.Step step : script.steps()) {
        Optional<List<String>> expected =
            step.expected().or(() -> Optional.ofNullable(oracle.get(step)));
        boolean isQuery =
            step.kind().equals("query") && step.sql().matches("(?is)(SELECT|WITH|FROM)\\b[^;]*");
        Optional<String> fault =
            isQuery
                ? Spills.withoutMemory(
                    session,
                    () -> run(step, session, scratch, expected).or(() -> unspilled(step, session)))
                : run(step, session, scratch, expected);
        fault.ifPresent(text -> failures.put(step.line(), report(step, text)));
      }
    }
    assertThat(failures)
        .withFailMessage(() -> name + "\n" + String.join("\n", failures.values()))
        .isEmpty();
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0}")
  @MethodSource("scripts")
  void allPassWhileEveryOperatorSpills(String name) throws Exception {
    passesWhileEveryOperatorSpills(name);
  }

  static List<String> someScripts() throws IOException {
    List<String> all = scripts();
    return IntStream.range(0, all.size()).filter(i -> i % 8 == 0).mapToObj(all::get).toList();
  }

  private static Optional<String> unspilled(Script.Step step, Session session) {
    return Spills.holders(session, step.sql()).get(false).stream()
        .findFirst()
        .map(line -> "does not spill in " + line);
  }

  /** A cluster takes far longer for a statement, so it runs the settings that tell most. */
  private static List<Map<String, String>> settingsFor(String name) {
    return !ON_CLUSTER ? SETTINGS : SETTINGS.subList(1, name.contains("joins") ? 3 : 2);
  }

  private static Map<Script.Step, List<String>> askDuckDb(
      Script script, Map<Integer, String> failures) throws SQLException {
    Map<Script.Step, List<String>> answers = new HashMap<>();
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
      Rows.of(duckDb, "SET threads = 1");
      Rows.of(duckDb, "SET autoinstall_known_extensions = false");
      for (Script.Step step : script.steps()) {
        if (!step.words().contains("own") && Set.of("query", "statement").contains(step.kind())) {
          try {
            List<String> lines = lines(step, Rows.of(duckDb, step.sql()));
            answers.put(step, lines);
            if (step.expected().isPresent() && !matches(step, lines, step.expected().get())) {
              failures.put(step.line(), report(step, "DuckDB gives " + lines));
            }
          } catch (SQLException e) {
            failures.put(
                step.line(),
                report(step, "DuckDB fails: " + e.getMessage().lines().findFirst().orElse("")));
          }
        }
      }
    }
    return answers;
  }

  /** Returns what went wrong, if anything did. */
  private static Optional<String> run(
      Script.Step step, Session session, Path folder, Optional<List<String>> expected)
      throws IOException {
    if (step.kind().equals("file")) {
      Path file = folder.resolve(step.words().get(0));
      Files.createDirectories(file.getParent());
      Files.writeString(file, step.sql() + "\n");
      return Optional.empty();
    }
    Rows rows;
    try {
      rows = Rows.of(session, step.sql());
    } catch (QueryException e) {
      boolean wanted =
          step.kind().equals("error")
              && step.words().contains(e.code().sqlState())
              && expected.orElse(List.of()).stream().allMatch(e.getMessage()::contains);
      return wanted
          ? Optional.empty()
          : Optional.of("fails with " + e.code().sqlState() + ": " + e.getMessage() + origin(e));
    }
    List<String> lines = lines(step, rows);
    boolean right =
        switch (step.kind()) {
          case "statement" -> step.expected().map(lines::equals).orElse(true);
          case "query" -> expected.isPresent() && matches(step, lines, expected.get());
          case "contains" -> {
            String text = String.join("\n", lines) + rows.warnings();
            yield expected.orElseThrow().stream()
                .allMatch(
                    part ->
                        part.startsWith("!")
                            ? !text.contains(part.substring(1))
                            : text.contains(part));
          }
          default -> false;
        };
    return right
        ? Optional.empty()
        : Optional.of(
            "gives "
                + lines
                + (rows.warnings().isEmpty() ? "" : rows.warnings())
                + "\n    wanted "
                + expected.orElse(step.words()));
  }

  private static String origin(QueryException failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return failure.code() == ErrorCode.INTERNAL_ERROR
        ? Stream.of(root.getStackTrace())
            .limit(6)
            .map(frame -> "\n      " + frame)
            .collect(joining())
        : "";
  }

  private static List<String> lines(Script.Step step, Rows rows) {
    Stream<String> names =
        step.words().contains("names") ? Stream.of(String.join("|", rows.names())) : Stream.empty();
    return Stream.concat(names, rows.lines().stream()).toList();
  }

  private static boolean matches(Script.Step step, List<String> lines, List<String> expected) {
    boolean ordered =
        step.words().contains("own")
            || Lexer.tokens(SqlText.of(step.sql())).stream().anyMatch(token -> token.is("ORDER"));
    return ordered
        ? lines.equals(expected)
        : lines.stream().sorted().toList().equals(expected.stream().sorted().toList());
  }

  private static String report(Script.Step step, String fault) {
    return "  line " + step.line() + ": " + step.sql() + "\n    " + fault;
  }
}
