package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.statement.StatementParser;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Respells a query clause by clause. */
final class Clauses {
  private static final Set<String> SET_OPERATORS = Set.of("UNION", "INTERSECT", "EXCEPT");
  private static final Set<String> TAIL_WORDS = Set.of("ORDER", "LIMIT", "OFFSET", "FETCH");
  private static final Set<String> BODY_WORDS =
      Set.of("WHERE", "GROUP", "HAVING", "WINDOW", "QUALIFY");
  private static final Template ONE_ROW = new Template("FROM (SELECT 0 AS \"$row\")");
  private static final Template WHOLE_TABLE = new Template("? FROM ?");

  /** In FROM, Calcite takes parentheses that start with more parentheses for a join. */
  private static final Template UNUSED_WITH = new Template("WITH \"$unused\" AS (SELECT 0)");

  private final Cursor in;
  private final List<Token> out = new ArrayList<>();

  /** The last FROM clause as it was typed. */
  private List<Token> typedTables = List.of();

  private Clauses(Cursor in) {
    this.in = in;
  }

  static List<Token> respell(Cursor in) {
    Clauses clauses = new Clauses(in);
    clauses.query();
    return clauses.out;
  }

  /** Whether parentheses hold a query, rather than an expression or join that starts with one. */
  static boolean holdsQuery(Token parentheses) {
    List<Token> inside = parentheses.children();
    if (!parentheses.isParentheses() || inside.isEmpty()) {
      return false;
    }
    if (!inside.get(0).isParentheses()) {
      boolean isName = inside.get(0).is("VALUES") || inside.get(0).is("TABLE");
      return StatementParser.startsQuery(parentheses)
          && (!isName || (inside.size() > 1 && inside.get(1).kind() != Token.Kind.SYMBOL));
    }
    return holdsQuery(inside.get(0))
        && (inside.size() == 1
            || inside.get(1).isIn(SET_OPERATORS)
            || inside.get(1).isIn(TAIL_WORDS));
  }

  /** {@code SELECT *} over respelled tables. */
  static List<Token> everythingFrom(Token at, List<Token> tables) {
    return WHOLE_TABLE.fill(at, SelectList.everything(at), tables);
  }

  static Token subQuery(Cursor in) {
    Token parentheses = in.expect(Token.Kind.PARENTHESES, "a query in parentheses");
    return parentheses.withChildren(respell(in.inside(parentheses)));
  }

  /** Whether a clause starts here with a word that could also be a name. */
  static boolean seesUnreservedClause(Cursor in) {
    if (in.sees("WINDOW")) {
      return in.peek(1).isName() && in.peek(2).is("AS");
    }
    Token next = in.peek(1);
    return in.sees("OFFSET")
        && next.kind() != Token.Kind.END
        && next.kind() != Token.Kind.SYMBOL
        && !Keywords.isReserved(next);
  }

  /** The items of an ORDER BY, from after those two words. */
  static List<List<Token>> sortKeys(Cursor in) {
    List<List<Token>> keys = new ArrayList<>();
    do {
      List<Token> key = new ArrayList<>(allOr(in, Expressions::respell));
      copyIf(in, key, "ASC");
      copyIf(in, key, "DESC");
      copyIf(in, key, "NULLS", "FIRST");
      copyIf(in, key, "NULLS", "LAST");
      keys.add(key);
    } while (in.skip(","));
    return keys;
  }

  /** Passes the given keywords on, if they come next. */
  static boolean copyIf(Cursor in, List<Token> out, String... keywords) {
    boolean seen = in.sees(keywords);
    for (int i = 0; seen && i < keywords.length; i++) {
      out.add(in.next());
    }
    return seen;
  }

  /** Passes on a keyword that must come next. */
  static void copy(Cursor in, List<Token> out, String keyword) {
    out.add(in.peek());
    in.expect(keyword);
  }

  static Token columnNames(Cursor in) {
    Token list = in.peek();
    return list.withChildren(
        Template.commaSeparated(in.list(item -> List.of(item.name("a column name").quoted()))));
  }

  private void query() {
    if (copyIf(in, out, "WITH")) {
      copyIf(in, out, "RECURSIVE");
      do {
        commonTable();
      } while (copyIf(in, out, ","));
    } else if (in.peek().isParentheses()) {
      out.addAll(UNUSED_WITH.fill(in.peek()));
    }
    term();
    for (int terms = 1; in.peek().isIn(SET_OPERATORS); terms++) {
      if (terms == Limits.SET_OPERANDS) {
        throw in.pastLimit(
            "UNION, INTERSECT and EXCEPT may join at most %d queries. Use VALUES for rows."
                .formatted(Limits.SET_OPERANDS));
      }
      Token operator = in.next();
      out.add(operator);
      if (!copyIf(in, out, "ALL")) {
        in.skip("DISTINCT");
      }
      if (operator.is("UNION") && in.skip("BY", "NAME")) {
        termByName(operator);
      } else {
        term();
      }
    }
    orderAndLimit();
    if (in.sees("FOR")) {
      throw in.unsupported("Locking clauses such as FOR UPDATE are not supported.");
    }
    in.expectEnd();
  }

  private void termByName(Token at) {
    Clauses right = new Clauses(in);
    right.term();
    if (in.sees("INTERSECT")) {
      throw in.unsupported("INTERSECT after UNION BY NAME needs parentheses.");
    }
    List<Token> query =
        right.out.size() == 1 ? right.out : List.of(Spelling.parentheses(at, right.out));
    out.add(Spelling.word(at, "SELECT"));
    out.addAll(WHOLE_TABLE.fill(at, Marker.BY_NAME.call(at, List.of()), query));
  }

  private void commonTable() {
    out.add(in.name("a name for the table").quoted());
    if (in.peek().isParentheses()) {
      out.add(columnNames(in));
    }
    copy(in, out, "AS");
    if (!in.skip("MATERIALIZED")) {
      in.skip("NOT", "MATERIALIZED");
    }
    out.add(subQuery(in));
  }

  private void term() {
    Token first = in.peek();
    if (first.isParentheses()) {
      out.add(subQuery(in));
    } else if (copyIf(in, out, "VALUES")) {
      do {
        Token row = in.peek();
        out.add(
            row.isParentheses()
                ? Expressions.list(in)
                : Spelling.parentheses(row, Expressions.respell(in)));
      } while (in.peek(1).kind() != Token.Kind.END ? copyIf(in, out, ",") : skipLastComma());
    } else if (in.skip("TABLE")) {
      out.addAll(everythingFrom(first, FromClause.respell(in)));
    } else if (first.is("PIVOT") || first.is("UNPIVOT")) {
      out.addAll(PivotClause.query(in));
    } else if (first.is("SELECT") || first.is("FROM")) {
      select();
    } else if (first.isIn(Set.of("INSERT", "UPDATE", "DELETE"))) {
      throw in.unsupported(
          first.upperCase() + " is not supported after or inside WITH. Put WITH in a sub-query.");
    } else {
      throw in.expected("SELECT");
    }
  }

  private boolean skipLastComma() {
    in.skip(",");
    return false;
  }

  private void select() {
    Token first = in.peek();
    List<Token> from = from();
    if (in.sees("SELECT")) {
      out.addAll(SelectList.respell(in));
    } else {
      out.addAll(SelectList.everything(first));
    }
    if (in.sees("INTO")) {
      throw in.unsupported("SELECT INTO is not supported. Write CREATE TABLE name AS SELECT.");
    }
    from = from.isEmpty() ? from() : from;
    int fromStart = out.size();
    out.addAll(from.isEmpty() && in.peek().isIn(BODY_WORDS) ? ONE_ROW.fill(first) : from);
    condition("WHERE");
    if (copyIf(in, out, "GROUP")) {
      copy(in, out, "BY");
      out.addAll(groupKeys(in));
    }
    condition("HAVING");
    // DuckDB takes WINDOW before QUALIFY, as Calcite does.
    if (copyIf(in, out, "WINDOW")) {
      do {
        out.add(in.name("a name for the window").quoted());
        copy(in, out, "AS");
        out.add(WindowSpecification.respell(in));
      } while (copyIf(in, out, ","));
    }
    condition("QUALIFY");
    if (in.sees("USING", "SAMPLE")) {
      List<Token> sampled = sampled(from);
      out.subList(fromStart, fromStart + from.size()).clear();
      out.addAll(fromStart, sampled);
    }
  }

  private List<Token> from() {
    List<Token> from = new ArrayList<>();
    if (copyIf(in, from, "FROM")) {
      int start = in.position();
      from.addAll(FromClause.respell(in));
      typedTables = in.since(start);
      return sampled(from);
    }
    return from;
  }

  /** USING SAMPLE draws from the FROM clause, wherever it stands. */
  private List<Token> sampled(List<Token> from) {
    if (!in.sees("USING", "SAMPLE")) {
      return from;
    }
    if (from.isEmpty()
        || from.stream().anyMatch(token -> token.isIn(Set.of(",", "JOIN", "APPLY")))) {
      throw in.unsupported(
          "USING SAMPLE takes one table. Put a join in a sub-query, or write TABLESAMPLE after one of its tables.");
    }
    Token at = in.next();
    in.expect("SAMPLE");
    return Stream.concat(
            Stream.of(from.get(0)),
            Samples.respell(at, in, typedTables, Samples.nameOf(from)).stream())
        .toList();
  }

  private void condition(String keyword) {
    if (copyIf(in, out, keyword)) {
      out.addAll(Expressions.respell(in));
    }
  }

  private static List<Token> groupKeys(Cursor in) {
    List<List<Token>> keys = new ArrayList<>();
    do {
      keys.add(allOr(in, Clauses::groupKey));
    } while (in.skip(",")
        && !in.atEnd()
        && (!Keywords.isReserved(in.peek()) || Expressions.starts(in)));
    return Template.commaSeparated(keys);
  }

  private static List<Token> groupKey(Cursor in) {
    List<Token> key = new ArrayList<>();
    if (copyIf(in, key, "GROUPING", "SETS")) {
      Token sets = in.expect(Token.Kind.PARENTHESES, "\"(\"");
      Cursor inside = in.inside(sets);
      key.add(sets.withChildren(groupKeys(inside)));
      inside.expectEnd();
    } else if (in.peek(1).isParentheses()
        && (copyIf(in, key, "ROLLUP") || copyIf(in, key, "CUBE"))) {
      key.add(Expressions.list(in));
    } else if (in.peek().isParentheses() && in.peek().children().isEmpty()) {
      key.add(in.next());
    } else {
      key.addAll(Expressions.respell(in));
    }
    return key;
  }

  private static List<Token> allOr(Cursor in, Function<Cursor, List<Token>> other) {
    return in.sees("ALL") ? Marker.ALL.call(in.next(), List.of()) : other.apply(in);
  }

  /** Calcite takes only a number after LIMIT and OFFSET, so they travel in the ORDER BY. */
  private void orderAndLimit() {
    Token first = in.peek();
    List<List<Token>> keys = new ArrayList<>();
    if (in.skip("ORDER")) {
      in.expect("BY");
      keys.addAll(sortKeys(in));
    }
    boolean offsetFirst = offset(in, keys);
    if (in.peek().kind() == Token.Kind.BRACES) {
      Cursor escape = in.inside(in.next());
      limit(escape, keys);
      offset(escape, keys);
      escape.expectEnd();
    } else {
      limit(in, keys);
    }
    if (!offsetFirst) {
      offset(in, keys);
    }
    if (!keys.isEmpty()) {
      out.addAll(List.of(Spelling.word(first, "ORDER"), Spelling.word(first, "BY")));
      out.addAll(Template.commaSeparated(keys));
    }
  }

  private static boolean offset(Cursor in, List<List<Token>> keys) {
    if (!in.sees("OFFSET")) {
      return false;
    }
    keys.add(Marker.OFFSET.call(in.next(), List.of(Expressions.respell(in))));
    in.skipOneOf("ROW", "ROWS");
    return true;
  }

  private static void limit(Cursor in, List<List<Token>> keys) {
    Token at = in.peek();
    if (in.skip("LIMIT") && !in.skip("ALL")) {
      if (in.peek(1).is("PERCENT")
          || (in.peek(1).is("%") && in.peek(2).kind() != Token.Kind.NUMBER)) {
        throw in.unsupported(
            "LIMIT by percentage is not supported. Write LIMIT (SELECT count(*) // 10 FROM ...).");
      }
      List<Token> count = Expressions.respell(in);
      if (in.skip(",")) {
        keys.add(Marker.OFFSET.call(at, List.of(count)));
        count = Expressions.respell(in);
      }
      keys.add(Marker.LIMIT.call(at, List.of(count)));
    } else if (in.skip("FETCH", "FIRST") || in.skip("FETCH", "NEXT")) {
      boolean one = in.sees("ROW") || in.sees("ROWS");
      List<Token> count =
          one ? List.of(at.replacedBy(Token.Kind.NUMBER, "1")) : Expressions.respell(in);
      in.skipOneOf("ROW", "ROWS");
      keys.add(Marker.LIMIT.call(at, List.of(count)));
      if (in.skip("WITH", "TIES")) {
        keys.add(Marker.TIES.call(at, List.of()));
      } else {
        in.expect("ONLY");
      }
    }
  }
}
