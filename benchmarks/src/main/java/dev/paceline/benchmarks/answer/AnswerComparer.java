package dev.paceline.benchmarks.answer;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Accepts every answer that SQL allows for a query, given a trusted one, and no other.
 *
 * <p>Rows that tie under ORDER BY may come in any order, and a LIMIT may keep any of the rows that
 * tie for last place. Values must be equal, except where the trusted one is floating-point: a
 * parallel sum of those depends on the order of its terms. Only one run of ties is held in memory.
 */
public final class AnswerComparer {
  /** The relative error allowed in a floating-point value; below 1, the absolute error. */
  public static final double TOLERANCE = 1e-9;

  private AnswerComparer() {}

  /**
   * Describes the first difference, if there is one.
   *
   * @param expected the trusted answer to the ordering's {@code unlimitedSql}
   */
  public static Optional<String> difference(
      Rows expected, Rows actual, Ordering ordering, double tolerance) throws SQLException {
    if (expected.labels().size() != actual.labels().size()) {
      return Optional.of("has columns " + actual.labels() + ", expected " + expected.labels());
    }
    int[] keys = ordering.columns(expected.labels());
    long matched = 0;
    List<@Nullable Object> upcoming = expected.next();
    while (upcoming != null && matched < ordering.limit()) {
      List<List<@Nullable Object>> ties = new ArrayList<>();
      do {
        ties.add(upcoming);
        upcoming = expected.next();
      } while (upcoming != null && tie(ties.get(0), upcoming, keys));

      TiedRows unseen = new TiedRows(ties, tolerance);
      for (int i = 0; i < ties.size() && matched < ordering.limit(); i++, matched++) {
        List<@Nullable Object> row = actual.next();
        if (row == null) {
          return Optional.of("ends after " + matched + " rows, expected more: " + ties.get(i));
        }
        if (!unseen.remove(row)) {
          String others = ties.size() > 1 ? " or another of " + ties.size() + " tied rows" : "";
          return Optional.of(
              "row " + (matched + 1) + " is " + row + ", expected " + ties.get(i) + others);
        }
      }
    }
    List<@Nullable Object> extra = actual.next();
    return extra == null
        ? Optional.empty()
        : Optional.of("has more than the expected " + matched + " rows: " + extra);
  }

  private static boolean tie(List<@Nullable Object> a, List<@Nullable Object> b, int[] keys) {
    for (int key : keys) {
      if (!Cells.agree(a.get(key), b.get(key), TOLERANCE)) {
        return false;
      }
    }
    return true;
  }
}
