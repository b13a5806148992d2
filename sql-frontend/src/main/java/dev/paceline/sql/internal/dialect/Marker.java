package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;

/**
 * A construct that Calcite's grammar lacks, carried through its parser as a call of a function with
 * a name that no real function has.
 */
public enum Marker {
  /** A value, and its new type as text. */
  CAST,
  TRY_CAST,
  /** The index of a parameter, which Calcite would number by its place. */
  PARAMETER,
  /** The first items of a select list: the kind of a join hint, and the tables that it names. */
  HINT,
  /** The text of an interval literal. */
  INTERVAL,
  /** The ALL of GROUP BY ALL and ORDER BY ALL. */
  ALL,
  /** The first item of a select list, with the keys. */
  DISTINCT_ON,
  /**
   * A star: its table if it has one, then each {@link #EXCLUDE}, {@link #REPLACE} and {@link
   * #RENAME}.
   */
  STAR,
  EXCLUDE,
  /** An expression and the column that it replaces. */
  REPLACE,
  /** A column and its new name. */
  RENAME,
  /** With {@link #OFFSET}, the last items of an ORDER BY. */
  LIMIT,
  OFFSET,
  /** The first conjunct of an ON, or as a plain name the first column of a USING. */
  ASOF,
  /** The only item of an empty IN list. */
  NOTHING,
  /** A path that stands for a table. */
  FILE;

  private final String functionName = "$" + name();

  public String functionName() {
    return functionName;
  }

  /** Whether a parsed node is a call of this marker. */
  public boolean marks(SqlNode node) {
    return node instanceof SqlCall call && call.getOperator().getName().equals(functionName);
  }

  List<Token> call(Token at, List<List<Token>> arguments) {
    return Spelling.call(at, functionName, arguments);
  }
}
