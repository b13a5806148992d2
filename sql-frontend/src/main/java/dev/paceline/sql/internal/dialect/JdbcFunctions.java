package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import dev.paceline.sql.internal.syntax.TypeNames;
import java.util.List;
import java.util.Map;

/** Respells the calls inside {@code {fn ...}} whose names or meanings are JDBC's own. */
final class JdbcFunctions {
  private static final Map<String, String> RENAMED =
      Map.of(
          "UCASE",
          "upper",
          "LCASE",
          "lower",
          "CHAR",
          "chr",
          "LOG",
          "ln",
          "RAND",
          "random",
          "TRUNCATE",
          "trunc",
          "CURDATE",
          "current_date",
          "CURTIME",
          "current_time",
          "DATABASE",
          "current_database",
          "USER",
          "current_user");

  /** By name and number of arguments. */
  private static final Map<String, Template> REWRITTEN =
      Map.of(
          "LENGTH/1", new Template("\"length\"(\"rtrim\"($1))"),
          "SPACE/1", new Template("\"repeat\"(' ', $1)"),
          "CONCAT/2", new Template("\"||\"($1, $2)"),
          "DAYOFWEEK/1", new Template("(\"dayofweek\"($1) + 1)"),
          "LOCATE/2", new Template("\"strpos\"($2, $1)"),
          "LOCATE/3",
              new Template(
                  "\"coalesce\"(\"nullif\"(\"strpos\"(\"substring\"($2, $3), $1), 0) + ($3) - 1, 0"
                      + " * \"strpos\"($2, $1))"),
          "INSERT/4",
              new Template(
                  "\"||\"(\"substring\"($1, 1, ($2) - 1), $4, \"substring\"($1, ($2) + ($3)))"));

  private static final Template SUM = new Template("((?) + ?)");

  private JdbcFunctions() {}

  static List<Token> respell(Cursor in) {
    Token name = in.peek();
    if (!name.isName() || !in.peek(1).isParentheses()) {
      return Expressions.respell(in);
    }
    if (name.is("CONVERT") || name.is("TIMESTAMPADD") || name.is("TIMESTAMPDIFF")) {
      in.next();
      Cursor arguments = in.inside(in.next());
      List<Token> call = name.is("CONVERT") ? convert(name, arguments) : withUnit(name, arguments);
      arguments.expectEnd();
      return call;
    }
    long count = 1 + in.peek(1).children().stream().filter(token -> token.is(",")).count();
    Template rewritten = REWRITTEN.get(name.upperCase() + "/" + count);
    if (rewritten != null && !in.peek(1).children().isEmpty()) {
      return rewritten.fillWith(in.next(), in.list(Expressions::respell));
    }
    String renamed = RENAMED.get(name.upperCase());
    return renamed == null
        ? Expressions.respell(in)
        : Spelling.call(in.next(), renamed, in.list(Expressions::respell));
  }

  private static List<Token> convert(Token at, Cursor in) {
    List<Token> value = Expressions.respell(in);
    in.expect(",");
    Token type = in.name("a type");
    String name =
        type.upperCase().replaceFirst("^(SQL_)?(LONG(?=VAR))?", "").replace("FLOAT", "DOUBLE");
    List<Token> plain = List.of(type.replacedBy(Token.Kind.WORD, name));
    return Operands.cast(Marker.CAST, at, value, TypeNames.read(Cursor.over(in.source(), plain)));
  }

  private static List<Token> withUnit(Token name, Cursor in) {
    String unit = in.name("a unit of time").upperCase().replaceFirst("^SQL_TSI_", "");
    in.expect(",");
    List<Token> first = Expressions.respell(in);
    in.expect(",");
    List<Token> second = Expressions.respell(in);
    return name.is("TIMESTAMPADD")
        ? SUM.fill(name, second, Intervals.multiple(name, first, unit))
        : Spelling.call(name, "date_sub", List.of(Spelling.string(name, unit), first, second));
  }
}
