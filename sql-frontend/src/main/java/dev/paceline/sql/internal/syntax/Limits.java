package dev.paceline.sql.internal.syntax;

/** How large a statement may be. They bound every recursion over it. */
public final class Limits {
  /** Characters in one statement. */
  public static final int LENGTH = 16 << 20;

  /** Parentheses, CASE and {@code ::} inside one another. */
  public static final int NESTING = 1000;

  /** Operators and calls inside one another. A chain such as a + b + c nests too. */
  public static final int EXPRESSION_DEPTH = 1000;

  /** Operators and calls in one expression, with each use of an alias written out. */
  public static final int EXPRESSION_SIZE = 1_000_000;

  /** Conditions joined by AND and OR in one expression. Calcite's parser is quadratic in them. */
  public static final int CONDITIONS = 20_000;

  /** Queries in one chain of UNION, INTERSECT and EXCEPT, which the parser nests. */
  public static final int SET_OPERANDS = 2_000;

  /** Tables in one FROM clause. */
  public static final int TABLES = 256;

  /** Views that read one another. */
  public static final int VIEW_DEPTH = 100;

  public static final int GROUPING_SETS = 4096;

  /** Columns that a PIVOT makes. */
  public static final int PIVOT_COLUMNS = 4096;

  private Limits() {}

  public static String tooDeep() {
    return "An expression may nest at most "
        + EXPRESSION_DEPTH
        + " deep. Name its parts in a sub-query.";
  }
}
