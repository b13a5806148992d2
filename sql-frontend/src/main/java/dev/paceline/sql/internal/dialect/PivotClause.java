package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Respells PIVOT and UNPIVOT, after a table or as a query, into a SELECT of one marker. */
final class PivotClause {
  private static final Template QUERY = new Template("SELECT ? FROM ?");
  private static final Template COUNT = new Template("\"count\"()");

  private final Token at;
  private final List<List<Token>> parts = new ArrayList<>();

  private PivotClause(Token at) {
    this.at = at;
  }

  /** The standard's form, which follows the given respelled table. */
  static List<Token> afterTable(Cursor outer, List<Token> table) {
    PivotClause clause = new PivotClause(outer.next());
    boolean keepsNulls = outer.skip("INCLUDE", "NULLS");
    outer.skip("EXCLUDE", "NULLS");
    Cursor in = outer.inside(outer.expect(Token.Kind.PARENTHESES, "\"(\""));
    if (clause.at.is("PIVOT")) {
      clause.aggregates(in);
      in.expect("FOR");
      do {
        clause.axis(in);
      } while (!in.atEnd() && !in.sees("GROUP"));
      clause.keys(in);
    } else {
      List<Token> measures =
          in.peek().isParentheses() ? in.list(PivotClause::name) : List.of(name(in));
      in.expect("FOR");
      clause.header(name(in), keepsNulls, measures);
      in.expect("IN");
      clause.parts.addAll(nonEmpty(in));
    }
    in.expectEnd();
    return clause.over(table);
  }

  /** DuckDB's form, which starts with the word. */
  static List<Token> query(Cursor in) {
    PivotClause clause = new PivotClause(in.next());
    List<Token> table = FromClause.oneTable(in);
    if (clause.at.is("PIVOT")) {
      clause.pivotQuery(in);
    } else {
      clause.unpivotQuery(in);
    }
    return clause.over(table);
  }

  private void pivotQuery(Cursor in) {
    in.expect("ON");
    do {
      axis(in);
    } while (in.skip(","));
    if (in.skip("USING")) {
      aggregates(in);
    } else {
      parts.add(Marker.NAMED.call(at, List.of(COUNT.fill(at))));
    }
    keys(in);
  }

  private void unpivotQuery(Cursor in) {
    in.expect("ON");
    List<List<Token>> items = new ArrayList<>();
    do {
      items.add(named(in));
    } while (in.skip(","));
    Token label = at.replacedBy(Token.Kind.WORD, "name");
    List<Token> measures = new ArrayList<>(List.of(at.replacedBy(Token.Kind.WORD, "value")));
    if (in.skip("INTO")) {
      in.expect("NAME");
      label = name(in);
      in.expect(in.sees("VALUES") ? "VALUES" : "VALUE");
      measures.clear();
      do {
        measures.add(name(in));
      } while (in.skip(","));
    }
    header(label, false, measures);
    parts.addAll(items);
  }

  private void header(Token label, boolean keepsNulls, List<Token> measures) {
    parts.add(Spelling.string(label, label.text()));
    parts.add(List.of(Spelling.word(at, keepsNulls ? "TRUE" : "FALSE")));
    measures.forEach(
        name -> parts.add(Marker.KEY.call(name, List.of(Spelling.string(name, name.text())))));
  }

  /** Of several aggregates, one without an alias is named by its text. */
  private void aggregates(Cursor in) {
    boolean several = false;
    do {
      Token first = in.peek();
      int start = in.position();
      List<Token> value = Expressions.respell(in);
      String text = in.source().spanning(in.since(start));
      Optional<Token> alias = SelectList.alias(in);
      several |= in.sees(",");
      String suffix = alias.map(Token::text).orElse(several ? text : "");
      parts.add(Marker.NAMED.call(first, List.of(value, Spelling.string(first, suffix))));
    } while (in.skip(","));
  }

  private void axis(Cursor in) {
    Token first = in.peek();
    List<List<Token>> axis = new ArrayList<>(List.of(Expressions.arithmetic(in)));
    if (in.skip("IN")) {
      axis.addAll(
          Clauses.holdsQuery(in.peek()) ? List.of(List.of(Clauses.subQuery(in))) : nonEmpty(in));
    }
    parts.add(Marker.AXIS.call(first, axis));
  }

  private void keys(Cursor in) {
    if (in.skip("GROUP", "BY")) {
      do {
        parts.add(Marker.KEY.call(in.peek(), List.of(Operands.qualifiedName(in))));
      } while (in.skip(","));
    }
  }

  private List<Token> over(List<Token> table) {
    return QUERY.fill(at, (at.is("PIVOT") ? Marker.PIVOT : Marker.UNPIVOT).call(at, parts), table);
  }

  private static List<List<Token>> nonEmpty(Cursor in) {
    Token list = in.peek();
    List<List<Token>> items = in.list(PivotClause::named);
    if (items.isEmpty()) {
      throw in.inside(list).expected("an expression");
    }
    return items;
  }

  private static List<Token> named(Cursor in) {
    Token first = in.peek();
    List<List<Token>> item = new ArrayList<>(List.of(Expressions.respell(in)));
    SelectList.alias(in).ifPresent(alias -> item.add(Spelling.string(alias, alias.text())));
    return Marker.NAMED.call(first, item);
  }

  private static Token name(Cursor in) {
    return in.name("a column name");
  }
}
