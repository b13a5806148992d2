package dev.paceline.sql.internal.statement;

import dev.paceline.columnar.internal.Field;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A parsed statement. The queries and expressions inside it are still tokens. */
public sealed interface Statement {
  /** What to do when a name that is to be created is taken. */
  enum IfExists {
    FAIL,
    KEEP,
    REPLACE
  }

  /** The name that a CREATE statement gives, with the words before it. */
  record Creation(Token name, boolean temporary, IfExists ifExists) {}

  /** A {@code name = value} in a list of options. */
  record Option(Token name, String value) {}

  /** A {@code column = value} of an UPDATE. */
  record Assignment(Token column, List<Token> value) {}

  /** The lists that SHOW gives. */
  enum Listing {
    TABLES,
    DATABASES,
    SCHEMAS,
    FUNCTIONS,
    SETTINGS,
    QUERIES
  }

  /** A statement that gives rows. */
  sealed interface Reading extends Statement {}

  record Query(List<Token> tokens) implements Reading {}

  record Explain(List<Token> query, boolean analyze) implements Reading {}

  record Describe(List<Token> query, boolean ofTable) implements Reading {}

  record Summarize(List<Token> query) implements Reading {}

  record Show(Listing listing) implements Reading {}

  record ShowSetting(Token name) implements Reading {}

  /** SET, or RESET if there is no value. */
  record Assign(Token name, Optional<String> value) implements Statement {}

  record Kill(Token queryId) implements Statement {}

  /** A statement that tools send and that has nothing to do here, such as COMMIT. */
  record Ignored(List<String> warnings) implements Statement {}

  /**
   * CREATE TABLE with its columns declared.
   *
   * @param files the data files, which only the catalog file lists
   */
  record CreateTable(Creation creation, TableShape shape, List<String> files, List<String> warnings)
      implements Statement {}

  record CreateTableAs(Creation creation, List<String> columns, List<Token> query)
      implements Statement {}

  record CreateExternalTable(
      Creation creation, List<Field> columns, String location, Map<String, String> options)
      implements Statement {}

  record CreateView(Creation creation, List<String> columns, List<Token> query)
      implements Statement {}

  record CreateIndex(Token table, List<Token> columns, boolean unique) implements Statement {}

  record Drop(TableName name, boolean view, boolean ifExists) implements Statement {}

  record Alter(TableName name, boolean view, boolean ifExists, Alteration change)
      implements Statement {}

  /** With no query, it adds one row of defaults. */
  record Insert(TableName table, List<Token> columns, boolean byName, List<Token> query)
      implements Statement {}

  /** {@code others} are the tables after FROM, if any. */
  record Update(
      TableName table,
      Token alias,
      List<Assignment> assignments,
      List<Token> others,
      List<Token> condition)
      implements Statement {}

  /** {@code others} are the tables after USING, if any. */
  record Delete(TableName table, Token alias, List<Token> others, List<Token> condition)
      implements Statement {}

  record CopyFrom(TableName table, List<Token> columns, Token path, List<Option> options)
      implements Statement {}

  record CopyTo(List<Token> query, Token path, List<Option> options) implements Statement {}

  record Cache(Token table, List<Token> partitionKeys) implements Statement {}

  record Uncache(Token table, boolean ifExists) implements Statement {}
}
