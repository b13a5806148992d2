package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Respells SELECT and its list. Every expression gets a name: its own text, if it has no other. */
final class SelectList {
  private static final Pattern HINT = Pattern.compile("(\\w+)\\s*\\(([^()]*)\\)");
  private static final Pattern LINE_BREAK = Pattern.compile("\\s*\\R\\s*");

  private SelectList() {}

  static List<Token> respell(Cursor in) {
    List<Token> out = new ArrayList<>(List.of(in.next()));
    List<List<Token>> items = new ArrayList<>();
    if (in.peek().kind() == Token.Kind.HINT) {
      items.addAll(hints(in.next()));
    }
    if (in.sees("DISTINCT", "ON")) {
      Token distinct = in.next();
      in.next();
      items.add(Marker.DISTINCT_ON.call(distinct, in.list(Expressions::respell)));
    } else if (!Clauses.copyIf(in, out, "DISTINCT")) {
      in.skip("ALL");
    }
    if (in.sees("TOP") && in.peek(1).kind() == Token.Kind.NUMBER) {
      throw in.unsupported("TOP is not supported. Write LIMIT at the end of the query.");
    }
    do {
      items.add(seesStar(in) ? star(in) : namedExpression(in));
    } while (in.skip(",") && !in.atEnd() && !in.sees("FROM"));
    out.addAll(Template.commaSeparated(items));
    return out;
  }

  /** {@code SELECT *}. */
  static List<Token> everything(Token at) {
    return Stream.concat(
            Stream.of(Spelling.word(at, "SELECT")), Marker.STAR.call(at, List.of()).stream())
        .toList();
  }

  /** An alias, with or without AS, if one comes next. */
  static Optional<Token> alias(Cursor in) {
    if (in.skip("AS")) {
      return Optional.of(
          (in.peek().kind() == Token.Kind.STRING && !in.peek().text().isEmpty()
                  ? in.next()
                  : in.name("a name"))
              .quoted());
    }
    return Keywords.isName(in.peek()) && !Clauses.seesUnreservedClause(in)
        ? Optional.of(in.next().quoted())
        : Optional.empty();
  }

  /** What cannot be read as a hint is a comment, as in other databases. */
  private static List<List<Token>> hints(Token comment) {
    List<List<Token>> hints = new ArrayList<>();
    for (Matcher hint = HINT.matcher(comment.text()); hint.find(); ) {
      for (String table : hint.group(2).split(",", -1)) {
        String name = table.strip().replaceAll("^[\"`]|[\"`]$", "");
        hints.add(
            Marker.HINT.call(
                comment,
                List.of(Spelling.string(comment, hint.group(1)), Spelling.string(comment, name))));
      }
    }
    return hints;
  }

  private static List<Token> namedExpression(Cursor in) {
    if (in.peek().isName() && in.peek(1).is(":")) {
      throw in.unsupported(
          "An alias before its expression is not supported. Write expression AS name.");
    }
    int start = in.position();
    List<Token> item = new ArrayList<>(Expressions.respell(in));
    List<Token> typed = in.since(start);
    Optional<Token> alias = alias(in);
    if (alias.isEmpty() && !isColumn(item)) {
      String text = LINE_BREAK.matcher(in.source().spanning(typed)).replaceAll(" ");
      alias = Optional.of(typed.get(0).replacedBy(Token.Kind.QUOTED_NAME, text));
    }
    alias.ifPresent(name -> item.addAll(List.of(Spelling.word(name, "AS"), name)));
    return item;
  }

  private static boolean isColumn(List<Token> item) {
    if (item.size() == 1 && item.get(0).isParentheses()) {
      return isColumn(item.get(0).children());
    }
    return item.stream().allMatch(token -> token.kind() == Token.Kind.QUOTED_NAME || token.is("."));
  }

  static boolean seesStar(Cursor in) {
    int ahead = 0;
    while (in.peek(ahead).isName() && in.peek(ahead + 1).is(".")) {
      ahead += 2;
    }
    return in.peek(ahead).is("*");
  }

  static List<Token> star(Cursor in) {
    List<List<Token>> parts = new ArrayList<>();
    while (!in.sees("*")) {
      parts.clear();
      parts.add(List.of(in.next().quoted()));
      in.next();
    }
    Token star = in.next();
    if (in.peek().isIn(Set.of("LIKE", "ILIKE", "SIMILAR", "GLOB"))) {
      throw in.unsupported(
          "A pattern after * is not supported. Write COLUMNS('regular expression').");
    }
    if (in.skip("EXCLUDE")
        || (in.peek(1).isParentheses() && !Clauses.holdsQuery(in.peek(1)) && in.skip("EXCEPT"))) {
      parts.addAll(
          oneOrList(in, item -> Marker.EXCLUDE.call(star, List.of(Operands.qualifiedName(item)))));
    }
    if (in.skip("REPLACE")) {
      parts.addAll(oneOrList(in, item -> named(Marker.REPLACE, Expressions.respell(item), item)));
    }
    if (in.skip("RENAME")) {
      parts.addAll(oneOrList(in, item -> named(Marker.RENAME, Operands.qualifiedName(item), item)));
    }
    return Marker.STAR.call(star, parts);
  }

  private static List<Token> named(Marker marker, List<Token> subject, Cursor in) {
    in.expect("AS");
    Token name = in.name("a column name").quoted();
    return marker.call(name, List.of(subject, List.of(name)));
  }

  private static List<List<Token>> oneOrList(Cursor in, Function<Cursor, List<Token>> item) {
    return in.peek().isParentheses() ? in.list(item) : List.of(item.apply(in));
  }
}
