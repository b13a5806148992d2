package dev.paceline.sql.internal.optimizer.random;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Small tables whose values repeat, so that joins match. One is empty; some columns have nulls. */
public final class RandomTables {
  static final List<Integer> MOST_ROWS = List.of(0, 2, 6, 12, 12, 30);

  static final List<Term> COLUMNS =
      List.of(
          new Term("id", Term.Kind.WHOLE),
          new Term("a", Term.Kind.WHOLE),
          new Term("b", Term.Kind.WHOLE),
          new Term("s", Term.Kind.TEXT),
          new Term("d", Term.Kind.DECIMAL));

  private RandomTables() {}

  /** The statements that make the tables {@code t0}, {@code t1} and so on. */
  public static List<String> statements(long seed) {
    Dice dice = new Dice(seed);
    List<String> statements = new ArrayList<>();
    for (int table = 0; table < MOST_ROWS.size(); table++) {
      statements.add(
          "CREATE TEMPORARY TABLE t"
              + table
              + " (id BIGINT, a BIGINT, b INTEGER, s VARCHAR, d DECIMAL(6,2))");
      int most = MOST_ROWS.get(table);
      int count = most - dice.below(most / 2 + 1);
      List<Integer> nullChances =
          dice.several(COLUMNS.size(), COLUMNS.size(), () -> dice.pick(List.of(0, 0, 15, 40)));
      StringJoiner rows = new StringJoiner(", ", "INSERT INTO t" + table + " VALUES ", "");
      for (int id = 0; id < count; id++) {
        StringJoiner row = new StringJoiner(", ", "(", ")").add(Integer.toString(id));
        for (int column = 1; column < COLUMNS.size(); column++) {
          row.add(
              dice.percent(nullChances.get(column))
                  ? "NULL"
                  : literal(dice, COLUMNS.get(column).kind()));
        }
        rows.add(row.toString());
      }
      if (count > 0) {
        statements.add(rows.toString());
      }
    }
    return statements;
  }

  static String literal(Dice dice, Term.Kind kind) {
    return switch (kind) {
      case WHOLE -> Integer.toString(dice.below(5));
      case DECIMAL -> dice.pick("0.00", "0.50", "1.00", "2.25", "3.00");
      case TEXT -> dice.pick("''", "'a'", "'ab'", "'b'", "'é'");
    };
  }
}
