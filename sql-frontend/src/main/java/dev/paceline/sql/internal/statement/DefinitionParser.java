package dev.paceline.sql.internal.statement;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import dev.paceline.sql.internal.syntax.TypeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads CREATE, ALTER, DROP, CACHE and UNCACHE, from their second word on. */
final class DefinitionParser {
  private static final Template NO_ROWS = new Template("SELECT * FROM (?) LIMIT 0");

  private final Cursor in;

  DefinitionParser(Cursor in) {
    this.in = in;
  }

  Statement create() {
    boolean replace = in.skip("OR", "REPLACE");
    in.skipOneOf("LOCAL", "GLOBAL");
    boolean temporary = in.skipOneOf("TEMPORARY", "TEMP");
    if (in.skip("TABLE")) {
      return table(creation(temporary, replace));
    }
    if (in.skip("EXTERNAL", "TABLE")) {
      return externalTable(creation(temporary, replace));
    }
    if (in.skip("VIEW")) {
      Statement.Creation creation = creation(temporary, replace);
      List<String> columns = optionalColumnNames();
      in.expect("AS");
      return new Statement.CreateView(creation, columns, StatementParser.query(in));
    }
    boolean unique = in.skip("UNIQUE");
    if (in.skip("INDEX")) {
      return index(unique);
    }
    throw otherKind("CREATE");
  }

  Statement drop() {
    if (in.skip("INDEX")) {
      in.rest("the name of an index");
      return new Statement.Ignored(List.of());
    }
    boolean view = in.skip("VIEW");
    if (!view && !in.skip("TABLE") && !in.skip("EXTERNAL", "TABLE")) {
      throw otherKind("DROP");
    }
    boolean ifExists = in.skip("IF", "EXISTS");
    TableName name = TableName.read(in);
    if (in.sees(",")) {
      throw in.unsupported("DROP takes one name at a time.");
    }
    in.skipOneOf("RESTRICT", "CASCADE");
    return new Statement.Drop(name, view, ifExists);
  }

  Statement alter() {
    boolean view = in.skip("VIEW");
    if (!view && !in.skip("TABLE")) {
      throw in.unsupported("Only ALTER TABLE and ALTER VIEW are supported.");
    }
    boolean ifExists = in.skip("IF", "EXISTS");
    TableName name = TableName.read(in);
    Alteration change =
        in.skip("RENAME", "TO") ? new Alteration.Rename(in.name("a new name")) : columnChange();
    if (in.sees(",")) {
      throw in.unsupported("ALTER takes one change at a time.");
    }
    return new Statement.Alter(name, view, ifExists, change);
  }

  private Alteration columnChange() {
    boolean ofConstraint =
        in.peek(1).isIn(Set.of("CONSTRAINT", "PRIMARY", "FOREIGN", "UNIQUE", "CHECK"));
    if (ofConstraint || !in.peek().isIn(Set.of("ADD", "DROP", "RENAME", "ALTER"))) {
      throw otherChange();
    }
    Token verb = in.next();
    in.skip("COLUMN");
    if (verb.is("ADD")) {
      boolean ifAbsent = in.skip("IF", "NOT", "EXISTS");
      ShapeParser parser = new ShapeParser(in.source());
      return new Alteration.AddColumn(
          in.peek(), parser.readColumn(in), ifAbsent, parser.warnings());
    }
    boolean ifExists = verb.is("DROP") && in.skip("IF", "EXISTS");
    Token column = in.name("a column name");
    if (verb.is("DROP")) {
      in.skipOneOf("CASCADE", "RESTRICT");
      return new Alteration.DropColumn(column, ifExists);
    }
    if (verb.is("RENAME")) {
      in.expect("TO");
      return new Alteration.RenameColumn(column, in.name("a new name"));
    }
    if (!in.skip("TYPE") && !in.skip("SET", "DATA", "TYPE")) {
      throw otherChange();
    }
    DataType type = TypeNames.read(in);
    return new Alteration.Retype(
        column,
        type,
        in.skip("USING") ? in.until(token -> token.is(","), "a value") : List.of(column.quoted()));
  }

  private QueryException otherChange() {
    return in.unsupported(
        "ALTER can rename a table, and add, drop, rename or change the type of a column. This change is not supported.");
  }

  Statement cache() {
    in.expect("TABLE");
    Token table = TableName.read(in).token();
    boolean partitioned = in.skip("PARTITIONED", "BY") || in.skip("PARTITION", "BY");
    return new Statement.Cache(table, partitioned ? StatementParser.columnNames(in) : List.of());
  }

  Statement uncache() {
    in.expect("TABLE");
    boolean ifExists = in.skip("IF", "EXISTS");
    return new Statement.Uncache(TableName.read(in).token(), ifExists);
  }

  private QueryException otherKind(String verb) {
    Set<String> lacking =
        Set.of(
            "DATABASE",
            "FUNCTION",
            "MACRO",
            "MATERIALIZED",
            "PROCEDURE",
            "ROLE",
            "SCHEMA",
            "SEQUENCE",
            "TRIGGER",
            "TYPE",
            "USER");
    return in.peek().isIn(lacking)
        ? in.unsupported(verb + " " + in.peek().upperCase() + " is not supported.")
        : in.expected("TABLE, EXTERNAL TABLE, VIEW or INDEX");
  }

  private Statement.Creation creation(boolean temporary, boolean replace) {
    Statement.IfExists ifExists =
        replace
            ? Statement.IfExists.REPLACE
            : in.skip("IF", "NOT", "EXISTS") ? Statement.IfExists.KEEP : Statement.IfExists.FAIL;
    TableName name = TableName.read(in);
    return new Statement.Creation(name.token(), temporary || name.temporary(), ifExists);
  }

  private Statement table(Statement.Creation creation) {
    if (!in.peek().isParentheses() || in.peek(1).is("AS")) {
      List<String> columns = optionalColumnNames();
      in.skip("ON", "COMMIT", "PRESERVE", "ROWS");
      in.expect("AS");
      return new Statement.CreateTableAs(creation, columns, rowsOfNewTable());
    }
    ShapeParser parser = new ShapeParser(in.source());
    TableShape shape = parser.read(in);
    in.skip("ON", "COMMIT", "PRESERVE", "ROWS");
    List<String> files =
        in.skip("FILES")
            ? in.list(item -> item.expect(Token.Kind.STRING, "a file name").text())
            : List.of();
    return new Statement.CreateTable(creation, shape, files, parser.warnings());
  }

  private List<Token> rowsOfNewTable() {
    Token at = in.peek();
    List<Token> query =
        StatementParser.query(
            Cursor.over(
                in.source(),
                in.until(
                    token ->
                        in.sees("WITH", "NO", "DATA")
                            || (in.sees("WITH", "DATA") && in.peek(2).kind() == Token.Kind.END),
                    "a query")));
    in.skip("WITH", "DATA");
    return in.skip("WITH", "NO", "DATA") ? NO_ROWS.fill(at, query) : query;
  }

  private Statement externalTable(Statement.Creation creation) {
    List<Field> columns =
        in.peek().isParentheses()
            ? new ShapeParser(in.source()).read(in).schema().fields()
            : List.of();
    String location = null;
    List<Statement.Option> options = new ArrayList<>();
    while (location == null || !in.atEnd()) {
      if (in.skip("OPTIONS") || in.skip("WITH")) {
        options.addAll(in.list(Options::read));
      } else if (in.skip("STORED", "AS") || in.skip("USING")) {
        Token format = in.name("the name of a format");
        options.add(
            new Statement.Option(format.replacedBy(Token.Kind.WORD, "format"), format.text()));
      } else {
        in.expect("LOCATION");
        location = in.expect(Token.Kind.STRING, "a path in single quotes").text();
      }
    }
    return new Statement.CreateExternalTable(
        creation, columns, location, Options.byName(in.source(), options));
  }

  private Statement index(boolean unique) {
    in.skip("IF", "NOT", "EXISTS");
    if (!in.sees("ON")) {
      in.name("a name for the index");
    }
    in.expect("ON");
    Token table = TableName.read(in).token();
    if (in.skip("USING")) {
      in.name("a kind of index");
    }
    List<Token> columns =
        in.list(
            item -> {
              Token column = item.name("a column name");
              item.skipOneOf("ASC", "DESC");
              return column;
            });
    return new Statement.CreateIndex(table, columns, unique);
  }

  private List<String> optionalColumnNames() {
    return in.peek().isParentheses()
        ? StatementParser.columnNames(in).stream().map(Token::text).toList()
        : List.of();
  }
}
