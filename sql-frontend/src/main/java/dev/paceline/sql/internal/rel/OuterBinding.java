package dev.paceline.sql.internal.rel;

import java.util.List;
import org.apache.calcite.sql.SqlKind;

/**
 * Gives the {@link OuterValue}s of a correlated query their meaning. The first operand is the
 * sub-query; the others are the values, as ordinary expressions of the query that has the call.
 *
 * <p>This stands in for Calcite's correlation variables, which name a row by its layout. Its
 * converter assumes the layout of the FROM clause, which is not the row that a sub-query sees above
 * a GROUP BY or inside an ON.
 */
public final class OuterBinding extends ResolvedOperator {
  private final List<OuterValue> values;
  private final boolean lateral;

  public OuterBinding(List<OuterValue> values, boolean lateral) {
    super("with_outer_values", SqlKind.OTHER_FUNCTION, values);
    this.values = values;
    this.lateral = lateral;
  }

  public List<OuterValue> values() {
    return values;
  }

  /**
   * If so, the call is the whole condition of a join, its first operand is the real condition, and
   * the values come from the left input for the right one to read.
   */
  public boolean lateral() {
    return lateral;
  }
}
