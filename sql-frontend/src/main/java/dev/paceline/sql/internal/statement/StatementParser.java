package dev.paceline.sql.internal.statement;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tells what kind of statement a text is, and reads all of it but its queries and expressions. */
public final class StatementParser {

  private static final Set<String> QUERY_WORDS =
      Set.of("SELECT", "WITH", "VALUES", "FROM", "TABLE");
  private static final Set<String> PIVOTS = Set.of("PIVOT", "UNPIVOT");

  private static final List<String> FIRST_WORDS =
      List.of(
          "SELECT",
          "WITH",
          "VALUES",
          "FROM",
          "EXPLAIN",
          "DESCRIBE",
          "SUMMARIZE",
          "SHOW",
          "SET",
          "RESET",
          "CREATE",
          "ALTER",
          "DROP",
          "INSERT",
          "UPDATE",
          "DELETE",
          "TRUNCATE",
          "COPY",
          "CACHE",
          "UNCACHE",
          "KILL");

  private static final Set<String> LACKING =
      Set.of(
          "ATTACH",
          "CALL",
          "COMMENT",
          "DEALLOCATE",
          "DETACH",
          "EXECUTE",
          "EXPORT",
          "GRANT",
          "IMPORT",
          "INSTALL",
          "LOAD",
          "MERGE",
          "PREPARE",
          "REINDEX",
          "REPLACE",
          "REVOKE",
          "SAVEPOINT");

  private static final Template WHOLE_TABLE = new Template("SELECT * FROM ?");

  private final Cursor in;

  private StatementParser(Cursor in) {
    this.in = in;
  }

  /** Parses exactly one statement, which may end with semicolons. */
  public static Statement parse(SqlText source) {
    if (source.text().length() > Limits.LENGTH) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "A statement may have at most "
              + Limits.LENGTH
              + " characters. Put its data in a CSV file.");
    }
    Cursor all = Cursor.over(source, Lexer.tokens(source));
    all.until(token -> !token.is(";"));
    Cursor in = Cursor.over(source, all.until(token -> token.is(";"), "a statement"));
    all.until(token -> !token.is(";"));
    if (!all.atEnd()) {
      throw source.error(
          ErrorCode.SYNTAX_ERROR,
          "Run one statement at a time. A second one starts here.",
          all.peek());
    }
    Statement statement = new StatementParser(in).statement();
    in.expectEnd();
    return statement;
  }

  /** Whether a query starts with this token. */
  public static boolean startsQuery(Token token) {
    if (token.isParentheses()) {
      List<Token> inside = token.children();
      // PIVOT is also a fine name for a column.
      return !inside.isEmpty()
          && startsQuery(inside.get(0))
          && (!inside.get(0).isIn(PIVOTS) || inside.stream().anyMatch(word -> word.is("ON")));
    }
    return token.isIn(QUERY_WORDS) || token.isIn(PIVOTS);
  }

  static List<Token> columnNames(Cursor in) {
    return in.list(item -> item.name("a column name"));
  }

  static List<Token> query(Cursor in) {
    if (!startsQuery(in.peek())) {
      throw in.expected("a query");
    }
    return in.rest();
  }

  static List<Token> queryOrTable(Token at, List<Token> tokens) {
    return (startsQuery(tokens.get(0)) && (tokens.size() > 1 || tokens.get(0).isParentheses()))
        ? tokens
        : WHOLE_TABLE.fill(at, tokens);
  }

  private Statement statement() {
    if (startsQuery(in.peek())) {
      boolean hasTables = in.sees("WITH");
      List<Token> query = in.until(token -> hasTables && in.sees("INSERT", "INTO"));
      return in.skip("INSERT")
          ? new ChangeParser(in).insertWith(query)
          : new Statement.Query(query);
    }
    if (in.peek().isIn(LACKING)) {
      throw in.unsupported(in.peek().upperCase() + " statements are not supported.");
    }
    Token first = in.next();
    return switch (first.kind() == Token.Kind.WORD ? first.upperCase() : "") {
      case "EXPLAIN" -> explain();
      case "DESCRIBE", "DESC" -> describe();
      case "SUMMARIZE" -> new Statement.Summarize(subject());
      case "SHOW" -> show();
      case "SET", "PRAGMA" -> set();
      case "RESET" -> new Statement.Assign(settingName(), Optional.empty());
      case "KILL" -> kill();
      case "USE" -> use();
      case "CREATE" -> new DefinitionParser(in).create();
      case "ALTER" -> new DefinitionParser(in).alter();
      case "DROP" -> new DefinitionParser(in).drop();
      case "CACHE" -> new DefinitionParser(in).cache();
      case "UNCACHE" -> new DefinitionParser(in).uncache();
      case "INSERT" -> new ChangeParser(in).insert();
      case "UPDATE" -> new ChangeParser(in).update();
      case "DELETE" -> new ChangeParser(in).delete();
      case "TRUNCATE" -> new ChangeParser(in).truncate();
      case "COPY" -> new ChangeParser(in).copy();
      case "BEGIN", "START" ->
          ignored(List.of("There are no transactions: each statement takes effect at once."));
      case "COMMIT", "END", "ANALYZE", "VACUUM", "CHECKPOINT" -> ignored(List.of());
      case "ROLLBACK", "ABORT" ->
          throw in.source()
              .error(
                  ErrorCode.NOT_SUPPORTED,
                  "ROLLBACK is not supported: each statement takes effect at once.",
                  first);
      default ->
          throw in.source()
              .error(
                  ErrorCode.SYNTAX_ERROR,
                  "Syntax error: no statement starts with "
                      + first.describe()
                      + "."
                      + NearNames.hint(first.text(), FIRST_WORDS),
                  first);
    };
  }

  private Statement explain() {
    boolean analyze = in.skipOneOf("ANALYZE", "ANALYSE");
    if (in.peek().isParentheses() && !startsQuery(in.peek())) {
      Cursor options = in.inside(in.next());
      options.expect("ANALYZE");
      options.expectEnd();
      analyze = true;
    }
    in.skip("PLAN", "FOR");
    return new Statement.Explain(query(in), analyze);
  }

  private Statement describe() {
    boolean ofTable = in.skip("TABLE") || !startsQuery(in.peek());
    return new Statement.Describe(subject(), ofTable);
  }

  private List<Token> subject() {
    return queryOrTable(in.peek(), in.rest("a table or a query"));
  }

  private Statement show() {
    if (in.skip("COLUMNS", "FROM") || in.skip("COLUMNS", "IN")) {
      return describe();
    }
    if (in.skip("ALL") && in.atEnd()) {
      return new Statement.Show(Statement.Listing.SETTINGS);
    }
    if (in.skip("CATALOGS")) {
      return new Statement.Show(Statement.Listing.DATABASES);
    }
    for (Statement.Listing listing : Statement.Listing.values()) {
      if (in.skip(listing.name())) {
        return in.skipOneOf("FROM", "IN")
            ? inOurSchema(new Statement.Show(listing))
            : new Statement.Show(listing);
      }
    }
    return new Statement.ShowSetting(
        in.name("TABLES, DATABASES, FUNCTIONS, QUERIES, SETTINGS or the name of a setting"));
  }

  private Statement set() {
    Token name = settingName();
    if (!in.skipOneOf("=", "TO")) {
      throw in.expected("\"=\"");
    }
    if (in.skip("DEFAULT")) {
      return new Statement.Assign(name, Optional.empty());
    }
    // A size may be written without quotes, as in 2GB.
    String value =
        Options.value(in) + (in.peek().kind() == Token.Kind.WORD ? in.next().text() : "");
    return new Statement.Assign(name, Optional.of(value));
  }

  private Token settingName() {
    in.skipOneOf("SESSION", "GLOBAL");
    return in.name("the name of a setting");
  }

  private Statement kill() {
    in.skip("QUERY");
    return new Statement.Kill(
        in.peek().kind() == Token.Kind.STRING
            ? in.next()
            : in.expect(Token.Kind.NUMBER, "a number from SHOW QUERIES"));
  }

  private Statement use() {
    return inOurSchema(new Statement.Ignored(List.of()));
  }

  private Statement inOurSchema(Statement statement) {
    Token name = TableName.read(in).token();
    if (!Namespace.isOurs(name.text())) {
      throw in.source().error(ErrorCode.UNKNOWN_TABLE, Namespace.noSuchSchema(name.text()), name);
    }
    return statement;
  }

  private Statement ignored(List<String> warnings) {
    in.rest();
    return new Statement.Ignored(warnings);
  }
}
