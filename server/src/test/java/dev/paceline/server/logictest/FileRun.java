package dev.paceline.server.logictest;

import static java.util.stream.Collectors.toSet;

import dev.paceline.server.logictest.LogicFile.Step;
import dev.paceline.server.logictest.Tally.Failure;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs the steps of one file on a new database, through the embedded driver. */
final class FileRun {
  private FileRun() {}

  /** Every query counts: those after a statement that failed are failures. */
  static Tally of(String file, List<Step> steps) throws SQLException, NoSuchAlgorithmException {
    List<Failure> failures = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:paceline:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET integer_division = true");
      Optional<Failure> setUp = Optional.empty();
      for (int i = 0; i < steps.size(); i++) {
        Step step = steps.get(i);
        if (step.isQuery()) {
          (setUp.isPresent() ? setUp : query(file, statement, step, steps.subList(0, i)))
              .ifPresent(failures::add);
        } else if (setUp.isEmpty()) {
          setUp = execute(file, statement, step);
        }
      }
    }
    return new Tally((int) steps.stream().filter(Step::isQuery).count(), failures);
  }

  /** Runs the queries that failed once more, or all of them if a statement failed. */
  static Tally repeatFailures(String file, List<Step> steps, Tally earlier)
      throws SQLException, NoSuchAlgorithmException {
    if (earlier.failures().stream()
        .anyMatch(failure -> failure.kind().startsWith(Failure.SET_UP))) {
      return of(file, steps);
    }
    Set<String> failed = earlier.failures().stream().map(Failure::sql).collect(toSet());
    List<Step> some =
        steps.stream()
            .filter(step -> !step.isQuery() || failed.contains(Failure.oneLine(step.sql())))
            .toList();
    return new Tally(earlier.queries(), of(file, some).failures());
  }

  private static Optional<Failure> query(
      String file, Statement statement, Step step, List<Step> before)
      throws NoSuchAlgorithmException {
    try (ResultSet result = statement.executeQuery(step.sql())) {
      List<String> values = step.render(result);
      if (values.equals(step.expected())) {
        return Optional.empty();
      }
      String kind = duckDbGives(values, step, before) ? Failure.DUCKDB_ROWS : Failure.WRONG_ROWS;
      return Optional.of(new Failure(kind, values + ", not " + step.expected(), file, step.sql()));
    } catch (SQLException e) {
      return Optional.of(new Failure(kindOf(e), e.getMessage(), file, step.sql()));
    }
  }

  /** SQLite types values, not expressions, so a few of its results are no other database's. */
  private static boolean duckDbGives(List<String> values, Step query, List<Step> before)
      throws NoSuchAlgorithmException {
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckDb.createStatement()) {
      statement.execute("SET integer_division = true");
      for (Step step : before) {
        if (step.heading().equals(List.of("statement", "ok"))) {
          statement.execute(step.sql());
        }
      }
      return query.render(statement.executeQuery(query.sql())).equals(values);
    } catch (SQLException e) {
      return false;
    }
  }

  private static Optional<Failure> execute(String file, Statement statement, Step step) {
    boolean shouldFail = step.heading().contains("error");
    try {
      statement.execute(step.sql());
      return shouldFail
          ? Optional.of(new Failure(Failure.SET_UP + "an error was expected", "", file, step.sql()))
          : Optional.empty();
    } catch (SQLException e) {
      return shouldFail
          ? Optional.empty()
          : Optional.of(new Failure(Failure.SET_UP + kindOf(e), e.getMessage(), file, step.sql()));
    }
  }

  /** The error without its names and numbers. */
  private static String kindOf(SQLException error) {
    String message = error.getMessage().lines().findFirst().orElse("");
    return error.getSQLState() + " " + message.replaceAll("\"[^\"]*\"|'[^']*'|-?\\d+", "_");
  }
}
