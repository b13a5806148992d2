package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import java.util.Set;

/** The few words that cannot be names unless they are quoted or follow AS or a dot. */
public final class Keywords {
  private static final Set<String> RESERVED =
      Set.of(
          "AND",
          "OR",
          "NOT",
          "IN",
          "IS",
          "LIKE",
          "ILIKE",
          "BETWEEN",
          "WHEN",
          "THEN",
          "ELSE",
          "ALL",
          "AS",
          "ASC",
          "CASE",
          "DESC",
          "DISTINCT",
          "EXCEPT",
          "FALSE",
          "FETCH",
          "FOR",
          "FROM",
          "GROUP",
          "HAVING",
          "INTERSECT",
          "INTO",
          "JOIN",
          "LATERAL",
          "LIMIT",
          "NULL",
          "ON",
          "ORDER",
          "QUALIFY",
          "SELECT",
          "TRUE",
          "UNION",
          "USING",
          "WHERE",
          "WITH");

  private Keywords() {}

  public static List<String> reserved() {
    return RESERVED.stream().sorted().toList();
  }

  static boolean isReserved(Token token) {
    return token.isIn(RESERVED);
  }

  static boolean isName(Token token) {
    return token.isName() && !isReserved(token);
  }
}
