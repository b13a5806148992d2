package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.statement.Options;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Respells the tables and joins after FROM. */
final class FromClause {
  private static final Set<String> JOIN_WORDS =
      Set.of(
          "NATURAL",
          "ASOF",
          "INNER",
          "CROSS",
          "LEFT",
          "RIGHT",
          "FULL",
          "OUTER",
          "SEMI",
          "ANTI",
          "POSITIONAL");
  private static final Set<String> FILE_FUNCTIONS = Set.of("PARQUET_SCAN", "REJECTED_ROWS");

  private static final Template ASOF_CONDITION = new Template("? AND (?)");

  /** Without TABLE, Calcite takes some arguments for a list of extra columns. */
  private static final Template TABLE_CALL = new Template("TABLE(?)");

  private final Cursor in;
  private final List<Token> out = new ArrayList<>();

  private int tables;

  private FromClause(Cursor in) {
    this.in = in;
  }

  static List<Token> respell(Cursor in) {
    FromClause from = new FromClause(in);
    do {
      from.table();
      while (from.seesJoin()) {
        from.join();
      }
    } while (Clauses.copyIf(in, from.out, ","));
    return from.out;
  }

  static List<Token> oneTable(Cursor in) {
    FromClause from = new FromClause(in);
    from.table();
    return from.out;
  }

  private boolean seesJoin() {
    int ahead = 0;
    while (in.peek(ahead).isIn(JOIN_WORDS)) {
      ahead++;
    }
    return in.peek(ahead).is("JOIN") || (ahead == 1 && in.peek(ahead).is("APPLY"));
  }

  private void join() {
    Token first = in.peek();
    if (in.sees("POSITIONAL")) {
      throw in.unsupported("POSITIONAL JOIN is not supported. Join on row_number() OVER ().");
    }
    boolean natural = Clauses.copyIf(in, out, "NATURAL");
    boolean asof = in.skip("ASOF");
    if (in.sees("SEMI") || in.sees("ANTI")) {
      out.add(Spelling.word(first, "LEFT"));
    }
    boolean takesNoCondition = natural || in.sees("CROSS") || in.sees("OUTER", "APPLY");
    while (in.peek().isIn(JOIN_WORDS)) {
      asof |= in.skip("ASOF");
      if (!in.sees("JOIN")) {
        out.add(in.next());
      }
    }
    out.add(in.next());
    int start = out.size();
    table();
    if (!takesNoCondition && seesJoin()) {
      joinsBeforeCondition(start);
    }
    if (!takesNoCondition || (first.is("CROSS") && in.sees("ON"))) {
      condition(first, asof);
    }
  }

  /** In {@code a JOIN b JOIN c ON p ON q}, the right side of the first join is the second. */
  private void joinsBeforeCondition(int start) {
    Token at = in.peek();
    while (seesJoin()) {
      join();
    }
    List<Token> right = out.subList(start, out.size());
    replace(right, List.of(Spelling.parentheses(at, List.copyOf(right))));
  }

  private void condition(Token join, boolean asof) {
    if (Clauses.copyIf(in, out, "USING")) {
      Token columns = Clauses.columnNames(in);
      List<Token> marker =
          List.of(join.replacedBy(Token.Kind.QUOTED_NAME, Marker.ASOF.functionName()));
      out.add(
          asof
              ? columns.withChildren(Template.commaSeparated(List.of(marker, columns.children())))
              : columns);
      return;
    }
    List<Token> prefix = Marker.ASOF.call(join, List.of());
    if (asof && in.skip("MATCH_CONDITION")) {
      prefix = ASOF_CONDITION.fill(join, prefix, Expressions.respell(in));
    }
    if (!Clauses.copyIf(in, out, "ON")) {
      throw in.expected("ON or USING");
    }
    List<Token> condition = Expressions.respell(in);
    out.addAll(asof ? ASOF_CONDITION.fill(join, prefix, condition) : condition);
  }

  private void table() {
    if (++tables > Limits.TABLES) {
      throw in.pastLimit("A FROM clause may have at most " + Limits.TABLES + " tables.");
    }
    // Any sub-query in FROM may read the tables before it.
    in.skip("LATERAL");
    int typedStart = in.position();
    int start = out.size();
    Token first = in.peek();
    if (first.isParentheses()
        && first.children().size() > 1
        && first.children().get(0).isIn(Set.of("DESCRIBE", "SUMMARIZE", "SHOW"))) {
      throw in.unsupported(
          first.children().get(0).upperCase()
              + " is not supported as a sub-query. Use information_schema, or aggregates over COLUMNS(*).");
    } else if (Clauses.holdsQuery(first)) {
      out.add(Clauses.subQuery(in));
    } else if (first.isParentheses() || first.kind() == Token.Kind.BRACES) {
      nestedJoin();
    } else if (first.kind() == Token.Kind.STRING) {
      out.addAll(TABLE_CALL.fill(first, Marker.FILE.call(first, List.of(List.of(in.next())))));
    } else if (first.is("VALUES") && in.peek(1).isParentheses()) {
      throw in.expected("parentheses around VALUES");
    } else if (Keywords.isName(first) && in.peek(1).isParentheses()) {
      out.addAll(TABLE_CALL.fill(first, tableFunction(in)));
    } else if (Keywords.isName(first)) {
      out.addAll(Operands.qualifiedName(in));
    } else {
      throw in.expected("a table");
    }
    alias();
    List<Token> table = out.subList(start, out.size());
    List<Token> typed = in.since(typedStart);
    if (in.sees("TABLESAMPLE")) {
      replace(table, Samples.respell(in.next(), in, typed, Samples.nameOf(table)));
    }
    while (seesPivot()) {
      List<Token> pivoted = out.subList(start, out.size());
      replace(
          pivoted, List.of(Spelling.parentheses(in.peek(), PivotClause.afterTable(in, pivoted))));
      alias();
    }
  }

  private static void replace(List<Token> part, List<Token> others) {
    part.clear();
    part.addAll(others);
  }

  private void nestedJoin() {
    Token brackets = in.next();
    Cursor inside = in.inside(brackets);
    if (!brackets.isParentheses()) {
      inside.expect("oj");
    }
    List<Token> join = respell(inside);
    inside.expectEnd();
    if (seesAlias() || seesPivot() || join.stream().anyMatch(token -> token.is(","))) {
      out.add(asQuery(brackets, join));
    } else if (join.stream().anyMatch(token -> token.is("JOIN"))) {
      out.add(Spelling.parentheses(brackets, join));
    } else {
      out.addAll(join);
    }
  }

  private static Token asQuery(Token at, List<Token> tables) {
    return Spelling.parentheses(at, Clauses.everythingFrom(at, tables));
  }

  private static List<Token> tableFunction(Cursor in) {
    Token name = in.next();
    if (name.is("TABLE")) {
      return tableFunction(in.inside(in.next()));
    }
    boolean takesOptions = name.isIn(FILE_FUNCTIONS) || name.upperCase().startsWith("READ_");
    List<List<Token>> arguments =
        new ArrayList<>(
            in.list(item -> takesOptions ? fileArgument(item) : Expressions.respell(item)));
    if (!takesOptions && in.skip("WITH", "ORDINALITY")) {
      arguments.add(Marker.ORDINALITY.call(name, List.of()));
    }
    return Spelling.call(name, name.text(), arguments);
  }

  /** An option becomes two arguments, its name and its value as text. */
  private static List<Token> fileArgument(Cursor in) {
    if (in.peek().kind() == Token.Kind.BRACKETS) {
      throw in.unsupported("A list of files is not supported. Give a glob or a folder.");
    }
    if (!in.peek().isName() || !in.peek(1).isIn(Set.of("=>", "=", ":="))) {
      return Expressions.respell(in);
    }
    Statement.Option option = Options.read(in);
    return Template.commaSeparated(
        List.of(List.of(option.name().quoted()), Spelling.string(option.name(), option.value())));
  }

  private boolean seesAlias() {
    return in.sees("AS")
        || (Keywords.isName(in.peek())
            && !seesJoin()
            && !seesPivot()
            && !Clauses.seesUnreservedClause(in)
            && !in.sees("TABLESAMPLE")
            && !in.sees("MATCH_CONDITION"));
  }

  private void alias() {
    if (seesAlias()) {
      SelectList.alias(in).ifPresent(name -> out.addAll(List.of(Spelling.word(name, "AS"), name)));
      if (in.peek().isParentheses()) {
        out.add(Clauses.columnNames(in));
      }
    }
  }

  private boolean seesPivot() {
    return (in.sees("PIVOT") || in.sees("UNPIVOT"))
        && (in.peek(1).isParentheses() || in.peek(2).is("NULLS"));
  }
}
