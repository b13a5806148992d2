package dev.paceline.sql.internal.optimizer.random;

import java.util.List;
import java.util.stream.Collectors;

/** An expression in SQL, and the kind of its values. */
record Term(String sql, Kind kind) {

  /** All are exact, so that no result depends on the order of a floating sum. */
  enum Kind {
    WHOLE,
    DECIMAL,
    TEXT
  }

  static Kind anyKind(Dice dice) {
    return dice.percent(70) ? Kind.WHOLE : dice.percent(65) ? Kind.TEXT : Kind.DECIMAL;
  }

  static String list(List<Term> terms) {
    return terms.stream().map(Term::sql).collect(Collectors.joining(", "));
  }
}
