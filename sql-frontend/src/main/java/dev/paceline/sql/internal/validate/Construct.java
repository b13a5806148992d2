package dev.paceline.sql.internal.validate;

import dev.paceline.sql.internal.rel.ResolvedOperator;
import org.apache.calcite.sql.SqlKind;

/**
 * A piece of syntax that Calcite recognises by its kind, such as GROUPING SETS or FILTER. It has
 * the type of its first operand, and is spared the operand checks of Calcite's own operator for it.
 */
public final class Construct extends ResolvedOperator {
  /** A join's whole condition: the equalities, and then the inequality. */
  public static final Construct ASOF = new Construct("ASOF", SqlKind.OTHER_FUNCTION);

  private Construct(String name, SqlKind kind) {
    super(name, kind, name);
  }

  public static Construct of(SqlKind kind) {
    return new Construct(kind.name(), kind);
  }
}
