package dev.paceline.benchmarks.answer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswerComparerTest {
  private static Connection connection;

  @BeforeAll
  static void connect() throws SQLException {
    connection = DriverManager.getConnection("jdbc:duckdb:");
  }

  @AfterAll
  static void disconnect() throws SQLException {
    connection.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          (1,'x'), (2,'y')          |                    | (2,'y'), (1,'x')
          (1,'x'), (1,'y'), (2,'z') | ORDER BY a         | (1,'y'), (1,'x'), (2,'z')
          (1,'x'), (2,'y'), (2,'z') | ORDER BY a LIMIT 2 | (1,'x'), (2,'z')
          (1,'x'), (2,'y')          | ORDER BY 1 DESC    | (2,'y'), (1,'x')
          (NULL,'x'), (NULL,'y')    | ORDER BY a         | (NULL,'y'), (NULL,'x')
          (5::HUGEINT, 1.50)        |                    | (5.00, 1.5)
          (1, 1e6::DOUBLE)          |                    | (1, 1000000.0001::DOUBLE)
          (1, 'NaN'::DOUBLE)        |                    | (1, 'NaN'::DOUBLE)
          (1e0,1), (1e0+1e-13,2)    | ORDER BY a         | (1e0,2), (1e0,1)
          """)
  void acceptsWhatSqlAllows(String table, String clauses, String answer) throws SQLException {
    assertThat(difference(table, clauses, answer)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          (1,'x'), (2,'y')          | ORDER BY a         | (2,'y'), (1,'x') | row 1 is [2, y]
          (1,'x'), (2,'y'), (2,'z') | ORDER BY a LIMIT 2 | (1,'x'), (2,'w') | row 2 is [2, w]
          (1,'x'), (2,'y')          | ORDER BY a LIMIT 1 | (1,'x'), (2,'y') | more than
          (1,'x'), (1,'y')          |                    | (1,'x'), (1,'x') | row 2
          (1,'x'), (1,'x')          |                    | (1,'x')          | ends after 1
          (1, 1000000000000.01)     |                    | (1, 1000000000000.02) | row 1
          (1, 10000000000001)       |                    | (1, 1e13)        | row 1
          (1, 1e0)                  |                    | (1, 1.00001e0)   | row 1
          (1, 'Infinity'::DOUBLE)   |                    | (1, 1e300)       | row 1
          (1, 0e0)                  |                    | (1, NULL)        | row 1
          (1, '')                   |                    | (1, NULL)        | row 1
          (1, 2)                    |                    | (1, '2')         | row 1
          (1, 2)                    |                    | (1, 2, 3)        | has columns
          """)
  void rejectsAllElse(String table, String clauses, String answer, String reason)
      throws SQLException {
    assertThat(difference(table, clauses, answer)).get().asString().contains(reason);
  }

  @Test
  void onlyTheOutermostOrderCounts() {
    String inner = "SELECT rank() OVER (ORDER BY a) AS r FROM (FROM t ORDER BY b LIMIT 5)";

    assertThat(Ordering.of(inner).keys()).isEmpty();
    assertThat(Ordering.of(inner).unlimitedSql()).isEqualTo(inner);
    assertThat(Ordering.of(inner + " ORDER BY r DESC NULLS FIRST,\n \"Trip ID\"").keys())
        .containsExactly("r", "Trip ID");
  }

  @Test
  void refusesAnOrderThatTheResultDoesNotShow() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> difference("(1,2)", "ORDER BY abs(a)", "(1,2)"))
        .withMessageContaining("abs(a)");
  }

  private static Optional<String> difference(String table, String clauses, String answer)
      throws SQLException {
    Ordering ordering =
        Ordering.of("FROM (VALUES " + table + ") t(a, b) " + (clauses == null ? "" : clauses));
    try (Rows expected = new JdbcRows(connection, ordering.unlimitedSql());
        Connection other = DriverManager.getConnection("jdbc:duckdb:");
        Rows actual = new JdbcRows(other, "VALUES " + answer)) {
      return AnswerComparer.difference(expected, actual, ordering, AnswerComparer.TOLERANCE);
    }
  }
}
