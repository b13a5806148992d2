package dev.paceline.server.logictest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.JarURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Runs a seeded sample of SQLite's sqllogictest corpus, outside evidence/, through the embedded
 * driver. The sample is drawn before anything runs, so its size does not depend on what passes.
 *
 * <p>-Dslt.files and -Dslt.queries say how many files to draw and how many queries from each, and
 * -Dslt.seed which. The queries that do not pass are written to target/sqllogictest.txt.
 */
@Tag("slow")
class SqlLogicTest {
  private static final int FILES = Integer.getInteger("slt.files", 12);
  private static final int QUERIES = Integer.getInteger("slt.queries", 150);
  private static final double REQUIRED_SHARE = 0.999;

  private final Random random = new Random(Integer.getInteger("slt.seed", 1));
  private final List<String> wrong = new ArrayList<>();
  private final List<String> refused = new ArrayList<>();
  private int drawn;

  @Test
  void nearlyAllQueriesPassAndNoneGivesWrongRows() throws Exception {
    JarURLConnection corpus =
        (JarURLConnection) getClass().getResource("/test/select1.test").openConnection();
    corpus.setUseCaches(false);
    try (JarFile jar = corpus.getJarFile()) {
      List<String> names =
          jar.stream()
              .map(JarEntry::getName)
              .filter(name -> name.endsWith(".test") && !name.contains("evidence/"))
              .sorted()
              .toList();
      // Only these five have long joins and correlated sub-queries, so every sample has them.
      Set<String> sample =
          new TreeSet<>(names.stream().filter(name -> name.startsWith("test/select")).toList());
      sample.addAll(draw(names, FILES));
      for (String name : sample) {
        run(
            name,
            LogicFile.steps(
                new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), UTF_8)));
      }
    }
    String summary =
        "%d queries: %d passed, %d refused, %d with wrong rows"
            .formatted(drawn, drawn - refused.size() - wrong.size(), refused.size(), wrong.size());
    System.out.println("sqllogictest, " + summary);
    Files.write(
        Path.of("target/sqllogictest.txt"),
        Stream.of(List.of(summary), wrong, refused).flatMap(List::stream).toList());

    assertThat(wrong).as(summary).isEmpty();
    assertThat(refused).as(summary).hasSizeLessThanOrEqualTo((int) (drawn * (1 - REQUIRED_SHARE)));
  }

  private void run(String file, List<LogicFile.Step> steps) throws Exception {
    TreeSet<Integer> chosen =
        new TreeSet<>(
            draw(
                IntStream.range(0, steps.size())
                    .filter(i -> steps.get(i).isQuery())
                    .boxed()
                    .toList(),
                QUERIES));
    drawn += chosen.size();
    try (Connection connection = DriverManager.getConnection("jdbc:paceline:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET integer_division = true");
      for (int i = 0; i < steps.size(); i++) {
        LogicFile.Step step = steps.get(i);
        if (chosen.contains(i)) {
          query(file, statement, step);
        } else if (step.heading().equals(List.of("statement", "ok"))) {
          try {
            statement.execute(step.sql());
          } catch (SQLException e) {
            chosen
                .tailSet(i)
                .forEach(
                    lost -> refused.add(report(file, step, "set-up failed: " + e.getMessage())));
            return;
          }
        }
      }
    }
  }

  private void query(String file, Statement statement, LogicFile.Step step) throws Exception {
    try (ResultSet result = statement.executeQuery(step.sql())) {
      List<String> values = step.render(result);
      if (!values.equals(step.expected())) {
        wrong.add(report(file, step, "gives " + values + ", not " + step.expected()));
      }
    } catch (SQLException e) {
      refused.add(report(file, step, e.getSQLState() + " " + e.getMessage()));
    }
  }

  private <T> List<T> draw(List<T> all, int count) {
    List<T> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, Math.min(count, all.size()));
  }

  private static String report(String file, LogicFile.Step step, String fault) {
    return fault.lines().findFirst().orElse("")
        + " | "
        + file
        + " | "
        + step.sql().replace('\n', ' ');
  }
}
