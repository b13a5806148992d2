package dev.paceline.sql.internal.statement;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;

/** What an ALTER statement changes. */
public sealed interface Alteration {
  record Rename(Token name) implements Alteration {}

  /** The shape has the one new column, with its constraints. */
  record AddColumn(Token name, TableShape column, boolean ifAbsent, List<String> warnings)
      implements Alteration {}

  record DropColumn(Token column, boolean ifExists) implements Alteration {}

  record RenameColumn(Token column, Token name) implements Alteration {}

  /** {@code value} is the expression after USING, or else the column. */
  record Retype(Token column, DataType type, List<Token> value) implements Alteration {}
}
