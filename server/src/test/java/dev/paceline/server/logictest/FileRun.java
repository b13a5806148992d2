package dev.paceline.server.logictest;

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
      for (Step step : steps) {
        if (step.isQuery()) {
          (setUp.isPresent() ? setUp : query(file, statement, step)).ifPresent(failures::add);
        } else if (setUp.isEmpty()) {
          setUp = execute(file, statement, step);
        }
      }
    }
    return new Tally((int) steps.stream().filter(Step::isQuery).count(), failures);
  }

  private static Optional<Failure> query(String file, Statement statement, Step step)
      throws NoSuchAlgorithmException {
    try (ResultSet result = statement.executeQuery(step.sql())) {
      List<String> values = step.render(result);
      return values.equals(step.expected())
          ? Optional.empty()
          : Optional.of(
              new Failure(
                  Failure.WRONG_ROWS, values + ", not " + step.expected(), file, step.sql()));
    } catch (SQLException e) {
      return Optional.of(new Failure(kindOf(e), e.getMessage(), file, step.sql()));
    }
  }

  private static Optional<Failure> execute(String file, Statement statement, Step step) {
    boolean shouldFail = step.heading().contains("error");
    try {
      statement.execute(step.sql());
      return shouldFail
          ? Optional.of(new Failure("set-up: an error was expected", "", file, step.sql()))
          : Optional.empty();
    } catch (SQLException e) {
      return shouldFail
          ? Optional.empty()
          : Optional.of(new Failure("set-up: " + kindOf(e), e.getMessage(), file, step.sql()));
    }
  }

  /** The error without its names and numbers. */
  private static String kindOf(SQLException error) {
    String message = error.getMessage().lines().findFirst().orElse("");
    return error.getSQLState() + " " + message.replaceAll("\"[^\"]*\"|'[^']*'|-?\\d+", "_");
  }
}
