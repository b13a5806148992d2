package dev.paceline.sql.internal.statement;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import dev.paceline.sql.internal.syntax.TypeNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the list of columns and constraints of a CREATE TABLE. */
final class ShapeParser {
  private static final Set<String> CONSTRAINT_WORDS =
      Set.of(
          "CONSTRAINT", "NOT", "NULL", "PRIMARY", "UNIQUE", "CHECK", "REFERENCES", "DEFAULT", ",");

  private final SqlText source;
  private final List<Field> fields = new ArrayList<>();
  private final Map<String, Integer> indexes = new HashMap<>();
  private final Map<Integer, String> defaults = new HashMap<>();
  private final List<List<Token>> uniqueKeys = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private List<Token> primaryKey = List.of();

  ShapeParser(SqlText source) {
    this.source = source;
  }

  TableShape read(Cursor in) {
    Token list = in.peek();
    in.list(this::element);
    if (fields.isEmpty()) {
      throw in.inside(list).expected("a column");
    }
    return shape();
  }

  /** Reads one column, as ALTER TABLE adds it. */
  TableShape readColumn(Cursor in) {
    column(in);
    return shape();
  }

  private TableShape shape() {
    List<Integer> primary = indexesOf(primaryKey);
    for (int index : primary) {
      fields.set(index, new Field(fields.get(index).name(), fields.get(index).type(), false));
    }
    return new TableShape(
        new Schema(fields), defaults, primary, uniqueKeys.stream().map(this::indexesOf).toList());
  }

  /** A sentence for each kind of constraint that was read and will not be enforced. */
  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private Token element(Cursor in) {
    Token first = in.peek();
    skipConstraintName(in);
    if (in.skip("PRIMARY", "KEY")) {
      setPrimaryKey(in, key(in));
    } else if (in.peek(1).isParentheses() && in.skip("UNIQUE")) {
      uniqueKeys.add(key(in));
    } else if (in.sees("FOREIGN", "KEY") || (in.sees("CHECK") && in.peek(1).isParentheses())) {
      unenforced(in.sees("CHECK") ? "CHECK" : "FOREIGN KEY");
      in.until(token -> token.is(","));
    } else {
      column(in);
    }
    return first;
  }

  private static List<Token> key(Cursor in) {
    Token list = in.peek();
    List<Token> columns = StatementParser.columnNames(in);
    if (columns.isEmpty()) {
      throw in.inside(list).expected("a column name");
    }
    return columns;
  }

  private void column(Cursor in) {
    Token name = in.name("a column name");
    if (indexes.put(Names.key(name.text()), fields.size()) != null) {
      throw source.error(
          ErrorCode.ALREADY_EXISTS, "The column " + name.describe() + " is declared twice.", name);
    }
    DataType type = TypeNames.read(in);
    boolean nullable = true;
    while (!in.atEnd() && !in.sees(",")) {
      skipConstraintName(in);
      if (in.skip("NOT", "NULL")) {
        nullable = false;
      } else if (!in.skip("NULL")) {
        columnConstraint(in, name);
      }
    }
    fields.add(new Field(name.text(), type, nullable));
  }

  private void columnConstraint(Cursor in, Token column) {
    if (in.skip("PRIMARY", "KEY")) {
      setPrimaryKey(in, List.of(column));
    } else if (in.skip("UNIQUE")) {
      uniqueKeys.add(List.of(column));
    } else if (in.skip("DEFAULT")) {
      if (!in.skip("NULL")) {
        defaults.put(fields.size(), defaultValue(in));
      }
    } else if (in.sees("CHECK") || in.sees("REFERENCES")) {
      unenforced(in.next().is("CHECK") ? "CHECK" : "FOREIGN KEY");
      do {
        in.until(token -> token.isIn(CONSTRAINT_WORDS) || token.is("SET"));
      } while (in.skip("SET", "NULL") || in.skip("SET", "DEFAULT"));
    } else if (in.peek().isIn(Set.of("GENERATED", "AS", "COLLATE", "AUTO_INCREMENT"))) {
      throw in.unsupported(in.peek().upperCase() + " in a column is not supported.");
    } else {
      throw in.expected("a constraint, \",\" or \")\"");
    }
  }

  /** Inside a CASE, words such as NULL do not start a constraint. */
  private String defaultValue(Cursor in) {
    int start = in.position();
    int openCases = 0;
    while (!in.atEnd() && (openCases > 0 || !in.peek().isIn(CONSTRAINT_WORDS))) {
      Token token = in.next();
      openCases += token.is("CASE") ? 1 : token.is("END") ? -1 : 0;
    }
    List<Token> value = in.since(start);
    if (value.isEmpty()) {
      throw in.expected("a default value");
    }
    if (Token.countParameters(value) > 0) {
      throw source.error(
          ErrorCode.INVALID_PARAMETER, "A default cannot have parameters.", value.get(0));
    }
    return source.spanning(value);
  }

  private static void skipConstraintName(Cursor in) {
    if (in.skip("CONSTRAINT")) {
      in.name("a name for the constraint");
    }
  }

  private void setPrimaryKey(Cursor in, List<Token> columns) {
    if (!primaryKey.isEmpty()) {
      throw source.error(
          ErrorCode.INVALID_QUERY, "A table can have only one PRIMARY KEY.", in.peek());
    }
    primaryKey = columns;
  }

  private void unenforced(String constraint) {
    warnings.add(constraint + " constraints are accepted, but neither kept nor enforced.");
  }

  private List<Integer> indexesOf(List<Token> key) {
    List<Integer> found = new ArrayList<>();
    for (Token column : key) {
      Integer index = indexes.get(Names.key(column.text()));
      if (index == null) {
        String hint = NearNames.hint(column.text(), new Schema(fields).names());
        throw source.error(
            ErrorCode.UNKNOWN_COLUMN,
            "There is no column " + column.describe() + "." + hint,
            column);
      }
      found.add(index);
    }
    return found;
  }
}
