package dev.paceline.sql.internal.rel;

import dev.paceline.columnar.internal.DataType;
import org.apache.calcite.sql.SqlKind;

/**
 * Inside a sub-query, a value of the query around it. Its {@link OuterBinding} says which. Each
 * instance equals only itself.
 */
public final class OuterValue extends ResolvedOperator {
  private final DataType type;

  public OuterValue(String name, DataType type) {
    super(name, SqlKind.OTHER_FUNCTION, new Object());
    this.type = type;
  }

  public DataType type() {
    return type;
  }
}
