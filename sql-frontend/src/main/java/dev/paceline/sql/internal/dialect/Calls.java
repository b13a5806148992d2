package dev.paceline.sql.internal.dialect;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Respells a call, with the standard's keywords between its arguments and the clauses after it. */
final class Calls {
  private static final Template WITHIN_GROUP = new Template("WITHIN GROUP (ORDER BY ?)");

  private static final Template WHERE = new Template("WHERE ?");
  private static final Template FIRST_MATCH =
      new Template("\"list_extract\"(\"regexp_extract_all\"(?, ?, ?), 1)");
  private static final Pattern GROUP = Pattern.compile("(?<![\\\\\\[])\\((?!\\?)");

  private final Token name;
  private final Cursor in;

  private Calls(Token name, Cursor in) {
    this.name = name;
    this.in = in;
  }

  static List<Token> respell(Cursor outer) {
    Token name = outer.next();
    if (name.text().startsWith("$")
        && outer.source().text().startsWith(name.text(), name.start() + 1)) {
      // Typed by the user, where only the dialect itself may call a marker.
      throw outer
          .source()
          .error(ErrorCode.UNKNOWN_FUNCTION, "There is no function " + name.describe() + ".", name);
    }
    Cursor inside = outer.inside(outer.next());
    List<Token> call = new ArrayList<>(new Calls(name, inside).arguments());
    inside.expectEnd();
    clauses(outer, call);
    return call;
  }

  private static void clauses(Cursor in, List<Token> out) {
    if (Clauses.copyIf(in, out, "WITHIN", "GROUP")) {
      out.add(
          clause(
              in,
              List.of("ORDER", "BY"),
              inside -> Template.commaSeparated(Clauses.sortKeys(inside))));
    }
    Clauses.copyIf(in, out, "IGNORE", "NULLS");
    in.skip("RESPECT", "NULLS");
    if (in.peek(1).isParentheses() && Clauses.copyIf(in, out, "FILTER")) {
      Token parentheses = in.next();
      Cursor inside = in.inside(parentheses);
      inside.skip("WHERE");
      out.add(parentheses.withChildren(WHERE.fill(parentheses, Expressions.respell(inside))));
      inside.expectEnd();
    }
    if (in.sees("OVER") && (in.peek(1).isParentheses() || Keywords.isName(in.peek(1)))) {
      out.add(in.next());
      out.add(in.peek().isParentheses() ? WindowSpecification.respell(in) : in.next().quoted());
    }
  }

  private static Token clause(
      Cursor in, List<String> keywords, Function<Cursor, List<Token>> body) {
    Token parentheses = in.expect(Token.Kind.PARENTHESES, "\"(\"");
    Cursor inside = in.inside(parentheses);
    List<Token> out = new ArrayList<>();
    keywords.forEach(keyword -> Clauses.copy(inside, out, keyword));
    out.addAll(body.apply(inside));
    inside.expectEnd();
    return parentheses.withChildren(out);
  }

  private List<Token> arguments() {
    return switch (name.upperCase()) {
      case "CAST" -> cast(Marker.CAST);
      case "TRY_CAST", "SAFE_CAST" -> cast(Marker.TRY_CAST);
      case "EXTRACT" -> extract();
      case "POSITION" -> position();
      case "SUBSTRING", "SUBSTR" -> substring();
      case "TRIM" -> trim();
      case "OVERLAY" -> overlay();
      case "ROW" -> List.of(Spelling.parentheses(name, Template.commaSeparated(plainArguments())));
      case "COLUMNS" -> columns();
      default -> ordinary();
    };
  }

  private List<Token> columns() {
    if ((in.peek(1).is("->") && in.peek(2).isName()) || in.sees("lambda")) {
      throw in.unsupported("A lambda in COLUMNS() is not supported. Give a pattern.");
    }
    return Marker.COLUMNS.call(
        name, List.of(SelectList.seesStar(in) ? SelectList.star(in) : Expressions.respell(in)));
  }

  private List<Token> ordinary() {
    if (!in.sees("*") && SelectList.seesStar(in)) {
      throw in.unsupported("A table's * is not supported as an argument. Name one of its columns.");
    }
    List<Token> arguments = new ArrayList<>();
    if (!Clauses.copyIf(in, arguments, "DISTINCT")) {
      in.skip("ALL");
    }
    if (!arguments.isEmpty() || (!in.skip("*") && !in.atEnd())) {
      arguments.addAll(Template.commaSeparated(plainArguments()));
    }
    List<Token> out =
        new ArrayList<>(List.of(name.quoted(), Spelling.parentheses(name, arguments)));
    Clauses.copyIf(in, out, "IGNORE", "NULLS");
    in.skip("RESPECT", "NULLS");
    if (in.skip("ORDER", "BY")) {
      out.addAll(WITHIN_GROUP.fill(name, Template.commaSeparated(Clauses.sortKeys(in))));
    }
    return out;
  }

  private List<List<Token>> plainArguments() {
    List<List<Token>> arguments = new ArrayList<>();
    do {
      if (in.peek(1).is("=>") || in.peek(1).is(":=")) {
        throw in.unsupported("Named arguments are supported only in read_csv and its kin.");
      }
      if (in.sees("lambda") && (in.peek(2).is(":") || in.peek(2).is(",")) && in.peek(1).isName()) {
        throw in.unsupported("Lambdas are not supported. Use unnest and array_agg.");
      }
      arguments.add(Expressions.respell(in));
    } while (in.skip(","));
    return arguments;
  }

  private List<Token> cast(Marker kind) {
    List<Token> value = Expressions.respell(in);
    in.expect("AS");
    return Operands.castTo(kind, name, value, in);
  }

  private List<Token> extract() {
    Token field =
        in.peek().kind() == Token.Kind.STRING ? in.next() : in.name("a field such as YEAR");
    in.expect("FROM");
    return call(
        "date_part", List.of(Spelling.string(field, field.text()), Expressions.respell(in)));
  }

  private List<Token> position() {
    List<Token> needle = Expressions.arithmetic(in);
    in.expect("IN");
    return call("strpos", List.of(Expressions.respell(in), needle));
  }

  private List<Token> substring() {
    List<List<Token>> arguments = new ArrayList<>(plainArguments());
    if (in.skip("FROM")) {
      Token start = in.peek();
      if (start.kind() == Token.Kind.STRING
          && in.peek(1).kind() == Token.Kind.END
          && arguments.size() == 1) {
        // PostgreSQL's form with a pattern gives its first group, if it has one.
        Token group =
            start.replacedBy(Token.Kind.NUMBER, GROUP.matcher(start.text()).find() ? "1" : "0");
        return FIRST_MATCH.fill(name, arguments.get(0), List.of(in.next()), List.of(group));
      }
      arguments.add(Expressions.respell(in));
    } else if (in.sees("FOR")) {
      arguments.add(List.of(name.replacedBy(Token.Kind.NUMBER, "1")));
    }
    if (in.skip("FOR")) {
      arguments.add(Expressions.respell(in));
    }
    return call("substring", arguments);
  }

  private List<Token> trim() {
    boolean sided =
        in.peek(1).kind() != Token.Kind.END
            && in.peek(1).kind() != Token.Kind.SYMBOL
            && in.peek().isIn(Set.of("BOTH", "LEADING", "TRAILING"));
    Token side = sided ? in.next() : name;
    in.skip("FROM");
    List<List<Token>> arguments = new ArrayList<>(plainArguments());
    if (in.skip("FROM")) {
      arguments.add(0, Expressions.respell(in));
    }
    return call(side.is("LEADING") ? "ltrim" : side.is("TRAILING") ? "rtrim" : "trim", arguments);
  }

  private List<Token> overlay() {
    List<List<Token>> arguments = new ArrayList<>(plainArguments());
    if (arguments.size() == 1) {
      in.expect("PLACING");
      arguments.add(Expressions.respell(in));
      in.expect("FROM");
      arguments.add(Expressions.respell(in));
      if (in.skip("FOR")) {
        arguments.add(Expressions.respell(in));
      }
    }
    return call("overlay", arguments);
  }

  private List<Token> call(String function, List<List<Token>> arguments) {
    return Spelling.call(name, function, arguments);
  }
}
