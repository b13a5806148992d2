package dev.paceline.sql.internal.rel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.cast.ListType;
import org.apache.calcite.sql.SqlKind;

/** {@code unnest} of a list: each of its items, or each item's position, in a row of its own. */
public final class UnnestOperator extends ResolvedOperator {
  public static final UnnestOperator ITEM = new UnnestOperator("unnest");
  public static final UnnestOperator POSITION = new UnnestOperator("ordinality");

  private UnnestOperator(String name) {
    super(name, SqlKind.OTHER_FUNCTION, name);
  }

  public DataType typeFor(DataType list) {
    if (!ListType.is(list)) {
      throw new QueryException(
          ErrorCode.TYPE_MISMATCH,
          "This needs a list, such as [1, 2] or string_split(text, ','), but is " + list + ".");
    }
    return equals(ITEM) ? ListType.elementOf(list) : DataType.BIGINT;
  }
}
