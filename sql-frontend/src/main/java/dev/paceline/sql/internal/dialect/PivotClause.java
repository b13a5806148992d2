package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;

/** Respells a PIVOT or UNPIVOT after a table. */
final class PivotClause {
  private PivotClause() {}

  static List<Token> respell(Cursor outer) {
    boolean pivot = outer.sees("PIVOT");
    List<Token> out = new ArrayList<>(List.of(outer.next()));
    Clauses.copyIf(outer, out, "INCLUDE", "NULLS");
    Clauses.copyIf(outer, out, "EXCLUDE", "NULLS");
    Token parentheses = outer.expect(Token.Kind.PARENTHESES, "\"(\"");
    Cursor in = outer.inside(parentheses);

    List<Token> body = new ArrayList<>();
    if (pivot) {
      do {
        body.addAll(named(in));
      } while (Clauses.copyIf(in, body, ","));
    } else {
      body.add(nameOrNames(in));
    }
    Clauses.copy(in, body, "FOR");
    body.add(nameOrNames(in));
    Clauses.copy(in, body, "IN");
    Token values = in.peek();
    body.add(
        values.withChildren(
            Template.commaSeparated(in.list(pivot ? PivotClause::named : PivotClause::labelled))));
    in.expectEnd();
    out.add(parentheses.withChildren(body));
    return out;
  }

  private static List<Token> named(Cursor in) {
    List<Token> item = new ArrayList<>(Expressions.respell(in));
    SelectList.alias(in).ifPresent(name -> item.addAll(List.of(Spelling.word(name, "AS"), name)));
    return item;
  }

  private static List<Token> labelled(Cursor in) {
    List<Token> item = new ArrayList<>(List.of(nameOrNames(in)));
    SelectList.alias(in)
        .ifPresent(
            label ->
                item.addAll(
                    List.of(
                        Spelling.word(label, "AS"),
                        label.replacedBy(Token.Kind.STRING, label.text()))));
    return item;
  }

  private static Token nameOrNames(Cursor in) {
    return in.peek().isParentheses() ? Clauses.columnNames(in) : in.name("a column name").quoted();
  }
}
