package dev.paceline.sql.internal.statement;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads INSERT, UPDATE, DELETE, TRUNCATE and COPY, from their second word on. */
final class ChangeParser {
  private static final Template TRUE = new Template("TRUE");
  private static final Template SOME_COLUMNS = new Template("SELECT ? FROM ?");
  private static final Template WITH = new Template("? SELECT * FROM (?)");

  private static final Set<String> AFTER_TARGET = Set.of("SET", "WHERE", "USING", "RETURNING");

  private final Cursor in;

  ChangeParser(Cursor in) {
    this.in = in;
  }

  /** An INSERT that follows the given common tables. */
  Statement insertWith(List<Token> tables) {
    Statement.Insert insert = insert();
    return insert.query().isEmpty()
        ? insert
        : new Statement.Insert(
            insert.table(),
            insert.columns(),
            insert.byName(),
            WITH.fill(tables.get(0), tables, insert.query()));
  }

  Statement.Insert insert() {
    if (in.sees("OR")) {
      throw in.unsupported("INSERT OR REPLACE and INSERT OR IGNORE are not supported.");
    }
    in.expect("INTO");
    TableName table = TableName.read(in);
    List<Token> columns = optionalColumns();
    boolean byName = !in.skip("BY", "POSITION") && in.skip("BY", "NAME");
    if (in.skip("DEFAULT", "VALUES")) {
      return new Statement.Insert(table, columns, false, List.of());
    }
    if (!StatementParser.startsQuery(in.peek())) {
      throw in.expected("VALUES or a query");
    }
    List<Token> query = in.until(token -> token.is("RETURNING") || in.sees("ON", "CONFLICT"));
    refuseRest();
    return new Statement.Insert(table, columns, byName, query);
  }

  Statement update() {
    TableName table = TableName.read(in);
    Token alias = alias(table);
    in.expect("SET");
    List<Statement.Assignment> assignments = new ArrayList<>();
    do {
      if (in.peek().isParentheses()) {
        assignments.addAll(rowAssignment());
      } else {
        Token column = in.name("a column name");
        in.expect("=");
        assignments.add(new Statement.Assignment(column, assignedValue()));
      }
    } while (in.skip(","));
    return new Statement.Update(table, alias, assignments, tablesAfter("FROM"), condition(table));
  }

  private List<Statement.Assignment> rowAssignment() {
    List<Token> columns = StatementParser.columnNames(in);
    in.expect("=");
    in.skip("ROW");
    Token row = in.peek();
    if (StatementParser.startsQuery(row)) {
      throw in.unsupported(
          "Setting several columns from a sub-query is not supported. Use UPDATE ... FROM.");
    }
    List<List<Token>> values = in.list(item -> item.until(token -> token.is(","), "a value"));
    if (values.size() != columns.size() || columns.isEmpty()) {
      throw in.source()
          .error(
              ErrorCode.INVALID_QUERY,
              "There are %d values for %d columns.".formatted(values.size(), columns.size()),
              row);
    }
    return IntStream.range(0, columns.size())
        .mapToObj(i -> new Statement.Assignment(columns.get(i), values.get(i)))
        .toList();
  }

  private List<Token> tablesAfter(String keyword) {
    return in.skip(keyword)
        ? in.until(token -> token.is("WHERE") || token.is("RETURNING"), "a table")
        : List.of();
  }

  Statement delete() {
    in.expect("FROM");
    TableName table = TableName.read(in);
    return new Statement.Delete(table, alias(table), tablesAfter("USING"), condition(table));
  }

  Statement truncate() {
    in.skip("TABLE");
    TableName table = TableName.read(in);
    return new Statement.Delete(table, table.token(), List.of(), TRUE.fill(table.token()));
  }

  Statement copy() {
    Token first = in.peek();
    if (first.isParentheses()) {
      return copyTo(StatementParser.query(in.inside(in.next())));
    }
    int start = in.position();
    TableName table = TableName.read(in);
    List<Token> typed = in.since(start);
    List<Token> columns = optionalColumns();
    if (in.skip("FROM")) {
      return new Statement.CopyFrom(table, columns, path(), copyOptions());
    }
    return copyTo(
        columns.isEmpty()
            ? StatementParser.queryOrTable(first, typed)
            : SOME_COLUMNS.fill(
                first,
                Template.commaSeparated(
                    columns.stream().map(column -> List.of(column.quoted())).toList()),
                typed));
  }

  private Statement copyTo(List<Token> query) {
    in.expect("TO");
    return new Statement.CopyTo(query, path(), copyOptions());
  }

  private Token path() {
    return in.expect(Token.Kind.STRING, "a path in single quotes");
  }

  /** In parentheses, or in PostgreSQL's older form, as in {@code DELIMITER ';' CSV HEADER}. */
  private List<Statement.Option> copyOptions() {
    in.skip("WITH");
    if (in.peek().isParentheses()) {
      return in.list(Options::read);
    }
    List<Statement.Option> options = new ArrayList<>();
    while (!in.atEnd()) {
      Token name = in.name("options in parentheses");
      if (name.is("CSV")) {
        options.add(new Statement.Option(name.replacedBy(Token.Kind.WORD, "format"), "csv"));
      } else if (name.is("HEADER")) {
        options.add(new Statement.Option(name, "true"));
      } else {
        in.skip("AS");
        options.add(
            new Statement.Option(
                name, in.expect(Token.Kind.STRING, "a value in single quotes").text()));
      }
    }
    return options;
  }

  private List<Token> optionalColumns() {
    return in.peek().isParentheses() && !StatementParser.startsQuery(in.peek())
        ? StatementParser.columnNames(in)
        : List.of();
  }

  private Token alias(TableName table) {
    return in.skip("AS") || (in.peek().isName() && !in.peek().isIn(AFTER_TARGET))
        ? in.name("an alias")
        : table.token();
  }

  private List<Token> assignedValue() {
    Set<String> ends = Set.of(",", "WHERE", "FROM", "RETURNING");
    List<Token> value = new ArrayList<>(in.until(token -> token.isIn(ends), "a value"));
    while (in.sees("FROM") && value.get(value.size() - 1).is("DISTINCT")) {
      value.add(in.next());
      value.addAll(in.until(token -> token.isIn(ends), "a value"));
    }
    return value;
  }

  private List<Token> condition(TableName table) {
    List<Token> condition =
        in.skip("WHERE")
            ? in.until(token -> token.is("RETURNING"), "a condition")
            : TRUE.fill(table.token());
    refuseRest();
    return condition;
  }

  private void refuseRest() {

    if (in.sees("RETURNING") || in.sees("ON")) {
      throw in.unsupported((in.sees("ON") ? "ON CONFLICT" : "RETURNING") + " is not supported.");
    }
  }
}
