package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Respells what follows OVER in parentheses. */
final class WindowSpecification {
  private static final Set<String> UNITS = Set.of("ROWS", "RANGE", "GROUPS");

  private WindowSpecification() {}

  static Token respell(Cursor outer) {
    Token parentheses = outer.expect(Token.Kind.PARENTHESES, "a window in parentheses");
    Cursor in = outer.inside(parentheses);
    List<Token> out = new ArrayList<>();
    if (Keywords.isName(in.peek()) && !in.sees("PARTITION") && !in.peek().isIn(UNITS)) {
      out.add(in.next().quoted());
    }
    if (Clauses.copyIf(in, out, "PARTITION")) {
      Clauses.copy(in, out, "BY");
      do {
        out.addAll(Expressions.respell(in));
      } while (Clauses.copyIf(in, out, ","));
    }
    if (Clauses.copyIf(in, out, "ORDER")) {
      Clauses.copy(in, out, "BY");
      out.addAll(Template.commaSeparated(Clauses.sortKeys(in)));
    }
    if (in.peek().isIn(UNITS)) {
      frame(in, out);
    }
    in.expectEnd();
    return parentheses.withChildren(out);
  }

  /** Calcite has no GROUPS. It travels as ROWS with DISALLOW PARTIAL, which users cannot write. */
  private static void frame(Cursor in, List<Token> out) {
    Token unit = in.next();
    out.add(unit.is("GROUPS") ? Spelling.word(unit, "ROWS") : unit);
    if (Clauses.copyIf(in, out, "BETWEEN")) {
      edge(in, out);
      Clauses.copy(in, out, "AND");
    }
    edge(in, out);
    if (Clauses.copyIf(in, out, "EXCLUDE")
        && !Clauses.copyIf(in, out, "CURRENT", "ROW")
        && !Clauses.copyIf(in, out, "NO", "OTHERS")
        && !Clauses.copyIf(in, out, "GROUP")) {
      Clauses.copy(in, out, "TIES");
    }
    if (unit.is("GROUPS")) {
      out.addAll(List.of(Spelling.word(unit, "DISALLOW"), Spelling.word(unit, "PARTIAL")));
    }
  }

  private static void edge(Cursor in, List<Token> out) {
    if (Clauses.copyIf(in, out, "CURRENT", "ROW")) {
      return;
    }
    if (!Clauses.copyIf(in, out, "UNBOUNDED")) {
      Token at = in.peek();
      out.add(Spelling.parentheses(at, Marker.EDGE.call(at, List.of(Expressions.respell(in)))));
    }
    if (!Clauses.copyIf(in, out, "FOLLOWING") && !Clauses.copyIf(in, out, "PRECEDING")) {
      throw in.expected("PRECEDING or FOLLOWING");
    }
  }
}
