package dev.paceline.sql.internal.dialect;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import dev.paceline.sql.internal.syntax.TypeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Respells what operators apply to: literals, names, calls, CASE and parentheses. */
final class Operands {
  private static final Set<String> BARE_FUNCTIONS =
      Set.of(
          "CURRENT_DATE",
          "CURRENT_TIME",
          "CURRENT_TIMESTAMP",
          "LOCALTIME",
          "LOCALTIMESTAMP",
          "CURRENT_USER",
          "CURRENT_SCHEMA",
          "CURRENT_CATALOG");
  private static final Map<String, DataType> ESCAPED_LITERALS =
      Map.of("D", DataType.DATE, "T", DataType.TIME, "TS", DataType.TIMESTAMP);

  private static final Template FIRST = new Template("1");
  private static final Template LAST = new Template("-1");
  private static final Template ROUNDED = new Template("\"time_bucket\"(?, ? + ?)");

  private Operands() {}

  /** One operand with any casts after it. Calcite's own {@code ::} casts all to its left. */
  static List<Token> respell(Cursor in) {
    List<Token> operand = withSuffixes(in);
    for (int zones = 0; in.sees("AT", "TIME", "ZONE"); zones++) {
      requireShallow(in, zones);
      Token at = in.next();
      in.expect("TIME", "ZONE");
      operand = Spelling.call(at, "timezone", List.of(withSuffixes(in), operand));
    }
    if (operand.size() > 2
        && operand.get(operand.size() - 2).is(".")
        && in.peek().isParentheses()) {
      throw in.unsupported("A function after a dot is not supported. Write f(x) for x.f().");
    }
    if (in.sees("COLLATE") && in.peek(1).isName()) {
      throw in.unsupported("COLLATE is not supported: text is ordered by code point.");
    }

    return operand;
  }

  private static List<Token> withSuffixes(Cursor in) {
    List<Token> operand = primary(in);
    for (int suffixes = 0;
        in.sees("::") || seesArrow(in) || in.peek().kind() == Token.Kind.BRACKETS;
        suffixes++) {
      requireShallow(in, suffixes);
      operand =
          in.sees("::")
              ? castTo(Marker.CAST, in.next(), operand, in)
              : seesArrow(in) ? jsonMember(operand, in) : subscript(operand, in);
    }
    return operand;
  }

  private static boolean seesArrow(Cursor in) {
    return in.sees("->") || in.sees("->>");
  }

  private static List<Token> jsonMember(List<Token> json, Cursor in) {
    Token arrow = in.next();
    List<Token> path = new ArrayList<>(in.sees("-") ? List.of(in.next()) : List.of());
    path.addAll(primary(in));
    return Spelling.call(
        arrow, arrow.is("->") ? "json_extract" : "json_extract_string", List.of(json, path));
  }

  private static void requireShallow(Cursor in, int suffixes) {
    if (suffixes >= Limits.NESTING) {
      throw in.pastLimit("Casts and subscripts may nest at most " + Limits.NESTING + " deep.");
    }
  }

  private static List<Token> subscript(List<Token> list, Cursor outer) {
    Token at = outer.next();
    Cursor in = outer.inside(at);
    List<List<Token>> arguments =
        new ArrayList<>(List.of(list, in.sees(":") ? FIRST.fill(at) : Expressions.respell(in)));
    if (in.skip(":")) {
      arguments.add(in.atEnd() ? LAST.fill(at) : Expressions.respell(in));
    }
    in.expectEnd();
    return Spelling.call(at, arguments.size() == 2 ? "list_extract" : "list_slice", arguments);
  }

  /** The items of {@code [a, b]} or {@code ARRAY[a, b]}. */
  static List<List<Token>> listItems(Cursor in) {
    in.skip("ARRAY");
    Token brackets = in.next();
    Token parentheses =
        new Token(
            Token.Kind.PARENTHESES, "(", brackets.start(), brackets.end(), brackets.children());
    return Cursor.over(in.source(), List.of(parentheses)).list(Expressions::respell);
  }

  /**
   * Reads the type. As in DuckDB, TIMESTAMP(0) rounds to seconds, and (1) to (3) to milliseconds.
   */
  static List<Token> castTo(Marker kind, Token at, List<Token> value, Cursor in) {
    List<Token> sizes = in.peek(1).children();
    DataType type = TypeNames.read(in);
    List<Token> cast = cast(kind, at, value, type);
    if (!type.equals(DataType.TIMESTAMP)
        || sizes.size() != 1
        || !sizes.get(0).text().matches("[0-3]")) {
      return cast;
    }
    int micros = sizes.get(0).text().equals("0") ? 1_000_000 : 1000;
    return ROUNDED.fill(
        at,
        Spelling.string(at, micros + " microseconds"),
        cast,
        Spelling.string(at, micros / 2 + " microseconds"));
  }

  static List<Token> cast(Marker kind, Token at, List<Token> value, DataType type) {
    return kind.call(at, List.of(value, Spelling.string(at, type.toString())));
  }

  /** After a dot, any word is a name. */
  static List<Token> qualifiedName(Cursor in) {
    List<Token> name = new ArrayList<>();
    do {
      name.add(in.name("a name").quoted());
    } while (Clauses.copyIf(in, name, "."));
    return name;
  }

  private static List<Token> primary(Cursor in) {
    Token first = in.peek();
    return switch (first.kind()) {
      case NUMBER -> List.of(in.next());
      case STRING -> List.of(string(in));
      case PARAMETER ->
          Marker.PARAMETER.call(in.next(), List.of(Spelling.string(first, first.text())));
      case PARENTHESES ->
          List.of(Clauses.holdsQuery(first) ? Clauses.subQuery(in) : Expressions.list(in));
      case BRACES -> escaped(in);
      case BRACKETS -> Spelling.call(first, "list_value", listItems(in));
      case WORD -> word(in);
      case QUOTED_NAME -> nameOrCall(in);
      default -> throw in.expected("an expression");
    };
  }

  /** Literals on consecutive lines are one, as the standard has it. */
  private static Token string(Cursor in) {
    Token last = in.next();
    StringBuilder text = new StringBuilder(last.text());
    Token first = last;
    while (in.peek().kind() == Token.Kind.STRING
        && in.source().text().lastIndexOf('\n', in.peek().start()) >= last.end()) {
      last = in.next();
      text.append(last.text());
    }
    return first.replacedBy(Token.Kind.STRING, text.toString());
  }

  private static List<Token> word(Cursor in) {
    Token word = in.peek();
    Token next = in.peek(1);
    if (word.is("NULL") || word.is("TRUE") || word.is("FALSE")) {
      return List.of(in.next());
    }
    if (word.is("CASE")) {
      return in.nested(() -> conditional(in));
    }
    if (word.is("EXISTS") && next.isParentheses()) {
      return List.of(Spelling.parentheses(word, List.of(in.next(), Clauses.subQuery(in))));
    }
    if (word.is("INTERVAL") && Intervals.follows(in)) {
      return Intervals.respell(in);
    }
    if (TypeNames.startsType(word)
        && (next.kind() == Token.Kind.STRING || (in.peek(2).is("TIME") && in.peek(3).is("ZONE")))) {
      DataType type = TypeNames.read(in);
      return cast(Marker.CAST, word, List.of(in.expect(Token.Kind.STRING, "a text literal")), type);
    }
    if (word.isIn(BARE_FUNCTIONS) && !next.isParentheses() && !next.is(".")) {
      return Spelling.call(in.next(), word.text(), List.of());
    }
    if (word.is("ARRAY") && next.kind() == Token.Kind.BRACKETS) {
      return Spelling.call(word, "list_value", listItems(in));
    }
    if (word.is("ARRAY") && Clauses.holdsQuery(next)) {
      throw in.unsupported(
          "ARRAY of a sub-query is not supported. Write (SELECT array_agg(x ORDER BY ...) FROM ...).");
    }
    if (Keywords.isReserved(word) && !next.is(".")) {
      throw in.expected("an expression");
    }
    return nameOrCall(in);
  }

  private static List<Token> nameOrCall(Cursor in) {
    in.skip("pg_catalog", ".");
    return in.peek(1).isParentheses() ? Calls.respell(in) : qualifiedName(in);
  }

  private static List<Token> conditional(Cursor in) {
    List<Token> out = new ArrayList<>(List.of(in.next()));
    if (!in.sees("WHEN")) {
      out.addAll(Expressions.respell(in));
    }
    do {
      Clauses.copy(in, out, "WHEN");
      out.addAll(Expressions.respell(in));
      Clauses.copy(in, out, "THEN");
      out.addAll(Expressions.respell(in));
    } while (in.sees("WHEN"));
    if (Clauses.copyIf(in, out, "ELSE")) {
      out.addAll(Expressions.respell(in));
    }
    Clauses.copy(in, out, "END");
    return out;
  }

  /** The literals and calls that JDBC puts in braces. */
  private static List<Token> escaped(Cursor outer) {
    Cursor in = outer.inside(outer.peek());
    Token kind = in.peek();
    DataType type = kind.kind() == Token.Kind.WORD ? ESCAPED_LITERALS.get(kind.upperCase()) : null;
    if (type == null && !kind.is("fn")) {
      throw outer.unsupported("Structs are not supported. Braces are for JDBC's d, t, ts and fn.");
    }
    outer.next();
    in.next();
    List<Token> operand =
        type == null
            ? JdbcFunctions.respell(in)
            : cast(
                Marker.CAST, kind, List.of(in.expect(Token.Kind.STRING, "a text literal")), type);
    in.expectEnd();
    return operand;
  }
}
