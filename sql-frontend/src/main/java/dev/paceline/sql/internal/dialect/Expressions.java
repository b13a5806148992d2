package dev.paceline.sql.internal.dialect;

import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Respells one expression. Logic, comparisons and {@code + - * / %} stay as they are for Calcite to
 * arrange. An operator that it lacks or binds otherwise than PostgreSQL becomes a call.
 */
final class Expressions {
  private static final Set<String> COMPARISONS =
      Set.of("=", "<>", "<", "<=", ">", ">=", "==", "!=");
  private static final Set<String> LEFT_TO_CALCITE = Set.of("+", "-", "*", "/", "%");
  private static final Set<String> AFTER_NOT =
      Set.of("IN", "BETWEEN", "LIKE", "ILIKE", "SIMILAR", "NULL");

  /** From the loosest to the tightest. */
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("||", "&", "|", "<<", ">>", "~", "!~", "~*", "!~*", "~~", "!~~", "~~*", "!~~*"),
          Set.of("+", "-"),
          Set.of("*", "/", "%", "//"),
          Set.of("^", "**"));

  private static final Template NOT_DISTINCT = new Template("IS NOT DISTINCT FROM");
  private static final Template ITEMS = new Template("(SELECT unnest(?) AS item)");
  private static final Template IS_NULL = new Template("IS NULL");
  private static final Template IS_NOT_NULL = new Template("IS NOT NULL");

  private final Cursor in;
  private final List<Token> out = new ArrayList<>();

  private Expressions(Cursor in) {
    this.in = in;
  }

  /** Reads as far as the expression goes. */
  static List<Token> respell(Cursor in) {
    Cancellation.checkpoint();
    Expressions expression = new Expressions(in);
    expression.operand();
    for (int steps = 0; expression.postfixOrInfix(); steps++) {
      if (steps > 2 * Limits.CONDITIONS) {
        throw in.pastLimit(
            "An expression may have at most "
                + Limits.CONDITIONS
                + " conditions. Use IN or a join.");
      }
    }
    return expression.out;
  }

  /** A list of expressions in parentheses. */
  static Token list(Cursor in) {
    Token parentheses = in.peek();
    List<List<Token>> items = in.list(Expressions::respell);
    if (items.isEmpty()) {
      throw in.inside(parentheses).expected("an expression");
    }
    return parentheses.withChildren(Template.commaSeparated(items));
  }

  /** Whether the reserved word that comes next can start an expression. */
  static boolean starts(Cursor in) {
    return in.peek().isIn(Set.of("CASE", "NOT", "NULL", "TRUE", "FALSE"));
  }

  /** An expression without logic or comparisons, as POSITION takes before its IN. */
  static List<Token> arithmetic(Cursor in) {
    return level(in, 0);
  }

  private void operand() {
    for (int count = 0; in.sees("NOT"); count++) {
      requireShallow(in, count);
      out.add(in.next());
    }
    out.addAll(arithmetic(in));
  }

  private boolean postfixOrInfix() {
    Token token = in.peek();
    if (in.sees("ISNULL") || in.sees("NOTNULL") || in.sees("NOT", "NULL")) {
      in.skip("NOT");
      out.addAll((in.next().is("ISNULL") ? IS_NULL : IS_NOT_NULL).fill(token));
    } else if (in.sees("IS")) {
      is();
    } else if (token.isIn(COMPARISONS)) {
      comparison();
    } else if (in.skip("<=>")) {
      out.addAll(NOT_DISTINCT.fill(token));
      operand();
    } else if (in.sees("NOT") && in.peek(1).isIn(AFTER_NOT)) {
      out.add(in.next());
    } else if (Clauses.copyIf(in, out, "IN")) {
      out.add(inList());
    } else if (infixWords()) {
      if (in.sees("ALL") || (in.sees("ANY") && Clauses.holdsQuery(in.peek(1)))) {
        throw in.unsupported(
            "LIKE ALL, and LIKE ANY of a sub-query, are not supported. Use AND or EXISTS.");
      }
      operand();
    } else if ((in.sees("GLOB") && in.peek(1).kind() == Token.Kind.STRING)
        || (in.sees("OVERLAPS") && in.peek(1).isParentheses())) {
      throw in.unsupported(
          in.sees("GLOB")
              ? "GLOB is not supported. Use LIKE or ~."
              : "OVERLAPS is not supported. Write start1 < end2 AND start2 < end1.");
    } else {
      return escape();
    }
    return true;
  }

  private boolean infixWords() {
    return Clauses.copyIf(in, out, "AND")
        || Clauses.copyIf(in, out, "OR")
        || Clauses.copyIf(in, out, "BETWEEN", "SYMMETRIC")
        || Clauses.copyIf(in, out, "BETWEEN")
        || Clauses.copyIf(in, out, "LIKE")
        || Clauses.copyIf(in, out, "ILIKE")
        || Clauses.copyIf(in, out, "SIMILAR", "TO");
  }

  private void is() {
    out.add(in.next());
    Clauses.copyIf(in, out, "NOT");
    if (Clauses.copyIf(in, out, "DISTINCT")) {
      Clauses.copy(in, out, "FROM");
      operand();
    } else if (in.peek().isIn(Set.of("NULL", "TRUE", "FALSE", "UNKNOWN"))) {
      out.add(in.next());
    } else {
      throw in.expected("NULL, TRUE, FALSE or DISTINCT FROM");
    }
  }

  private void comparison() {
    Token symbol = in.next();
    out.add(symbol.is("==") ? Spelling.symbol(symbol, "=") : symbol);
    if (in.peek().isIn(Set.of("ANY", "SOME", "ALL")) && in.peek(1).isParentheses()) {
      out.add(in.next());
      out.add(quantified());
    } else {
      operand();
    }
  }

  /** What follows ANY or ALL: a query, several values, or one that is a list. */
  private Token quantified() {
    Token parentheses = in.peek();
    List<Token> inside = parentheses.children();
    if (Clauses.holdsQuery(parentheses)
        || inside.isEmpty()
        || inside.stream()
            .anyMatch(token -> token.is(",") || token.kind() == Token.Kind.PARAMETER)) {
      return inList();
    }
    in.next();
    boolean spelled =
        inside.get(inside.size() - 1).kind() == Token.Kind.BRACKETS
            && inside.size() == (inside.get(0).is("ARRAY") ? 2 : 1);
    return spelled
        ? spelledList(in.inside(parentheses))
        : Clauses.subQuery(Cursor.over(in.source(), ITEMS.fill(parentheses, inside)));
  }

  private static Token spelledList(Cursor in) {
    Token at = in.peek();
    List<List<Token>> items = Operands.listItems(in);
    return Spelling.parentheses(
        at, items.isEmpty() ? Marker.NOTHING.call(at, List.of()) : Template.commaSeparated(items));
  }

  private Token inList() {
    Token list = in.peek();
    if (list.kind() == Token.Kind.BRACKETS) {
      return spelledList(in);
    }
    if (list.isParentheses() && list.children().isEmpty()) {
      return in.next().withChildren(Marker.NOTHING.call(list, List.of()));
    }
    return Clauses.holdsQuery(list) ? Clauses.subQuery(in) : list(in);
  }

  /** ESCAPE after a LIKE, plain or in the braces of JDBC. */
  private boolean escape() {
    Token next = in.peek();
    boolean braced = next.kind() == Token.Kind.BRACES && in.inside(next).sees("ESCAPE");
    boolean plain =
        in.sees("ESCAPE")
            && (in.peek(1).kind() == Token.Kind.STRING
                || in.peek(1).kind() == Token.Kind.PARAMETER);
    if (braced || plain) {
      Cursor clause = braced ? in.inside(in.next()) : in;
      out.add(clause.next());
      out.addAll(Operands.respell(clause));
    }
    return braced || plain;
  }

  /** The result is a list of the caller's own, to which it may add. */
  private static List<Token> level(Cursor in, int level) {
    if (level == LEVELS.size()) {
      return signed(in);
    }
    List<Token> left = level(in, level + 1);
    for (int count = 0; in.peek().isIn(LEVELS.get(level)); count++) {
      requireShallow(in, count);
      Token operator = in.peek();
      if (operator.isIn(LEFT_TO_CALCITE)) {

        left.add(in.next());
        left.addAll(level(in, level + 1));
      } else {
        // A run of one operator is one call, so that a long run does not nest.
        List<List<Token>> operands = new ArrayList<>(List.of(left));
        while (in.skip(operator.text())) {
          operands.add(level(in, level + 1));
        }
        left = new ArrayList<>(Spelling.call(operator, operator.text(), operands));
      }
    }
    return left;
  }

  /** Refuses a chain that is sure to be too deep before Calcite spends time on it. */
  private static void requireShallow(Cursor in, int operators) {
    if (operators > Limits.EXPRESSION_DEPTH) {
      throw in.pastLimit(Limits.tooDeep());
    }
  }

  private static List<Token> signed(Cursor in) {
    List<Token> out = new ArrayList<>();
    while (in.sees("-") || in.sees("+")) {
      requireShallow(in, out.size());
      out.add(in.next());
    }
    Token first = in.peek();
    if (in.skip("~") || in.skip("@")) {
      out.addAll(
          Spelling.call(
              first, first.is("~") ? "bit_not" : "abs", List.of(in.nested(() -> level(in, 1)))));
    } else {
      out.addAll(Operands.respell(in));
    }
    return out;
  }
}
