package dev.paceline.plan.internal.function;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.window.WindowFunction;
import java.util.Locale;

/** The functions that exist only over a window. */
public final class WindowFunctions {
  private WindowFunctions() {}

  @SqlFunction(value = "row_number() -> BIGINT", doc = "The row's number in its partition, from 1.")
  @SqlFunction(value = "rank() -> BIGINT", doc = "The number of the first row that ties with this.")
  @SqlFunction(
      value = "dense_rank rank_dense() -> BIGINT",
      doc = "The rank without gaps after ties.")
  @SqlFunction(value = "percent_rank() -> DOUBLE", doc = "(rank - 1) / (rows - 1).")
  @SqlFunction(
      value = "cume_dist() -> DOUBLE",
      doc = "The share of rows that come before this one or tie with it.")
  public static WindowFunction ranking(String name) {
    return WindowFunction.Ranking.valueOf(name.toUpperCase(Locale.ROOT));
  }

  @SqlFunction(
      value = "ntile(buckets BIGINT) -> BIGINT",
      doc = "The row's bucket, from 1, when the partition is cut into nearly equal ones.")
  public static WindowFunction ntile(Expression buckets) {
    return new WindowFunction.Ntile(buckets);
  }

  @SqlFunction(
      value = "lag(x ANY, rows BIGINT = 1, otherwise ANY = NULL) -> as x",
      doc = "The value some rows earlier in the partition.")
  @SqlFunction(
      value = "lead(x ANY, rows BIGINT = 1, otherwise ANY = NULL) -> as x",
      doc = "The value some rows later in the partition.")
  public static WindowFunction shift(
      String name, Expression value, Expression rows, Expression otherwise) {
    DataType type = Coercions.isUntyped(value) ? otherwise.type() : value.type();
    if (type.isDecimal() && otherwise.type().isExactNumeric()) {
      // A file's decimals are only as wide as its values, which the default need not fit.
      type = Coercions.commonNumber(type, otherwise.type());
    }
    return new WindowFunction.Shift(
        Casts.cast(value, type), rows, Casts.cast(otherwise, type), name.equals("lag"));
  }

  @SqlFunction(value = "first_value(x ANY) -> as x", doc = "The value in the frame's first row.")
  @SqlFunction(value = "last_value(x ANY) -> as x", doc = "The value in the frame's last row.")
  public static WindowFunction edge(String name, Expression value) {
    return new WindowFunction.Nth(value, Literal.of(1), name.equals("last_value"));
  }

  @SqlFunction(
      value = "nth_value(x ANY, n BIGINT) -> as x",
      doc = "The value in the frame's nth row, or NULL if there is none.")
  public static WindowFunction nth(Expression value, Expression position) {
    return new WindowFunction.Nth(value, position, false);
  }
}
