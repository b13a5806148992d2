package dev.paceline.sql.internal.statement;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads lists of options, in the spellings of DuckDB, PostgreSQL, Spark and DataFusion. */
public final class Options {
  private Options() {}

  /** The values by their names in lower case. */
  public static Map<String, String> byName(SqlText source, List<Statement.Option> options) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Statement.Option option : options) {
      if (values.put(Names.key(option.name().text()), option.value()) != null) {
        throw source.error(
            ErrorCode.INVALID_ARGUMENT,
            "The option \"" + option.name().text() + "\" is given twice.",
            option.name());
      }
    }
    return values;
  }

  /** A name and a value, with or without a sign between them. A name alone means true. */
  public static Statement.Option read(Cursor in) {
    Token name =
        in.peek().kind() == Token.Kind.STRING ? in.next() : in.name("the name of an option");
    boolean signed = in.skipOneOf("=>", "=", ":=");
    boolean bare = !signed && (in.atEnd() || in.sees(","));
    return new Statement.Option(name, bare ? "true" : value(in));
  }

  /** Lists become their items between commas, and {@code {'zip': 'TEXT'}} becomes a declaration. */
  static String value(Cursor in) {
    if (in.skip("-")) {
      return "-" + in.expect(Token.Kind.NUMBER, "a number").text();
    }
    Token value = in.peek();
    return switch (value.kind()) {
      case WORD, QUOTED_NAME, STRING, NUMBER -> in.next().text();
      case BRACKETS, PARENTHESES -> items(in.inside(in.next()), item -> Names.quoted(value(item)));
      case BRACES -> items(in.inside(in.next()), Options::declaration);
      default -> throw in.expected("a value");
    };
  }

  private static String declaration(Cursor in) {
    String column = value(in);
    in.expect(":");
    return Names.quoted(column) + " " + value(in);
  }

  private static String items(Cursor in, Function<Cursor, String> item) {
    List<String> items = new ArrayList<>();
    while (!in.atEnd()) {
      items.add(item.apply(in));
      if (!in.atEnd()) {
        in.expect(",");
      }
    }
    return String.join(",", items);
  }
}
