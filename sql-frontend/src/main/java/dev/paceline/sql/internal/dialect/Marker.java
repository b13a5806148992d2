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
  /** After a {@link #LIMIT}, it lets the rows pass that tie with the last. */
  TIES,
  /** The offset of a window frame, which Calcite would refuse if it were a sub-query. */
  EDGE,
  /** A {@link #STAR}, a pattern or a list of names. */
  COLUMNS,
  /** The whole select list over the right side of a UNION BY NAME. */
  BY_NAME,
  /** The last argument of a table function that has WITH ORDINALITY. */
  ORDINALITY,
  /**
   * A whole select list: each {@link #AXIS}, each {@link #NAMED} aggregate and each {@link #KEY}.
   */
  PIVOT,
  /**
   * A whole select list: the name for the labels, whether to keep nulls, each name for values as a
   * {@link #KEY}, and each {@link #NAMED} column or row of columns.
   */
  UNPIVOT,
  /** What to pivot on, and then its {@link #NAMED} values, a query for them, or nothing. */
  AXIS,
  /** An expression, and its alias as text if it has one. */
  NAMED,
  KEY,
  /** An expression of a statement that changes a table. It may read only one row, and gives one. */
  OF_ROW,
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
