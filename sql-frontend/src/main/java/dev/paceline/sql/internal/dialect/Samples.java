package dev.paceline.sql.internal.dialect;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Respells TABLESAMPLE and USING SAMPLE as a sub-query that draws a number for each row. */
final class Samples {
  private static final Set<String> METHODS = Set.of("BERNOULLI", "SYSTEM", "RESERVOIR");
  private static final Template RANDOM = new Template("random()");

  /** A seed has to give the same numbers however the rows are spread over tasks. */
  private static final Template SEEDED =
      new Template("(hash(row_number() OVER () || ':' || ?) % 1000000000 / 1e9)");

  private static final Template SHARE = new Template("(SELECT * FROM ? WHERE random() * 100 < ?)");
  private static final Template SEEDED_SHARE =
      new Template("(SELECT * FROM ? QUALIFY ? * 100 < ?)");
  private static final Template ROWS = new Template("(SELECT * FROM ? ORDER BY ? LIMIT ?)");

  private Samples() {}

  /**
   * Reads the sample from after its keywords, the first of which is {@code at}. The table is as it
   * was typed, and keeps its name.
   */
  static List<Token> respell(Token at, Cursor in, List<Token> table, Optional<Token> name) {
    Token method = in.peek();
    boolean hasMethod = method.isIn(METHODS);
    if (hasMethod) {
      in.next();
    }
    boolean bracketed = in.peek().isParentheses();
    Cursor size = bracketed ? in.inside(in.next()) : in;
    List<Token> amount =
        List.of(
            size.peek().kind() == Token.Kind.PARAMETER
                ? size.next()
                : size.expect(Token.Kind.NUMBER, "the size of the sample"));
    // As in PostgreSQL, a bare number after BERNOULLI or SYSTEM is a percentage.
    boolean isShare =
        size.skipOneOf("%", "PERCENT")
            || (!size.skip("ROWS") && hasMethod && !method.is("RESERVOIR"));
    if (bracketed) {
      size.expectEnd();
    }
    if (isShare
        && amount.get(0).kind() == Token.Kind.NUMBER
        && Double.parseDouble(amount.get(0).text()) > 100) {
      throw in.source()
          .error(ErrorCode.INVALID_ARGUMENT, "A sample is at most 100 percent.", amount.get(0));
    }
    Optional<List<Token>> seeded = seed(in).map(seed -> SEEDED.fill(at, List.of(seed)));
    List<Token> query =
        !isShare
            ? ROWS.fill(at, table, seeded.orElse(RANDOM.fill(at)), amount)
            : seeded.isPresent()
                ? SEEDED_SHARE.fill(at, table, seeded.get(), amount)
                : SHARE.fill(at, table, amount);
    List<Token> out = new ArrayList<>(List.of(Clauses.subQuery(Cursor.over(in.source(), query))));
    name.ifPresent(alias -> out.addAll(List.of(Spelling.word(alias, "AS"), alias)));
    return out;
  }

  private static Optional<Token> seed(Cursor in) {
    boolean repeatable = in.skip("REPEATABLE");
    if (!repeatable && !in.peek().isParentheses()) {
      return Optional.empty();
    }
    Cursor inside = in.inside(in.expect(Token.Kind.PARENTHESES, "\"(\""));
    if (!repeatable && !inside.skipOneOf(METHODS.toArray(String[]::new))) {
      throw inside.expected("BERNOULLI, SYSTEM or RESERVOIR");
    }
    Optional<Token> seed =
        (repeatable || inside.skip(","))
            ? Optional.of(inside.expect(Token.Kind.NUMBER, "a seed"))
            : Optional.empty();
    inside.expectEnd();
    return seed;
  }

  /** The name by which a query knows a respelled table, if it has one. */
  static Optional<Token> nameOf(List<Token> table) {
    int last = table.size() - 1;
    boolean namesColumns =
        last >= 2 && table.get(last).isParentheses() && table.get(last - 2).is("AS");
    return Optional.of(table.get(namesColumns ? last - 1 : last))
        .filter(token -> token.kind() == Token.Kind.QUOTED_NAME);
  }
}
