package dev.paceline.sql.internal.statement;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Token;

/**
 * The table or view that a statement changes.
 *
 * @param token the last part of its name
 * @param temporary whether {@code temp.} stands before that, so that no other kind may be touched
 */
public record TableName(Token token, boolean temporary) {
  /** What stands before the last part can only be our catalog and schema. */
  static TableName read(Cursor in) {
    Token name = in.name("a table name");
    boolean temporary = false;
    while (in.skip(".")) {
      if (!Namespace.isOurs(name.text())) {
        throw in.source().error(ErrorCode.UNKNOWN_TABLE, Namespace.noSuchSchema(name.text()), name);
      }
      temporary |= Namespace.isTemporary(name.text());
      name = in.name("a table name");
    }
    return new TableName(name, temporary);
  }

  public String text() {
    return token.text();
  }
}
