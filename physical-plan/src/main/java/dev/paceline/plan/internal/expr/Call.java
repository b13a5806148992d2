package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.io.Serializable;
import java.util.List;

/**
 * A call of a public static Java method. It is null, and the method is not called, if an operand
 * is.
 *
 * <p>The method's parameters take the operands in order, each in the form that its Java type asks
 * for:
 *
 * <ul>
 *   <li>{@code boolean}, {@code long}, {@code double}, {@link Text}, {@link Int128}: the stored
 *       value;
 *   <li>{@code String}, {@code BigDecimal}: the value as an object, which is slower;
 *   <li>any other public class with a {@code public static of(Text)}: a prepared form of a text,
 *       such as a compiled pattern. It is made again only when the text changes, and belongs to one
 *       task.
 * </ul>
 *
 * <p>Parameters marked {@link Scratch} or {@link Bound} take no operand. The method returns one of
 * the forms in the first two items. It may return null only if the return type is Boolean, Long or
 * Double, or is marked {@code @Nullable}. It answers for its result being within the range of
 * {@code type}, except that a BigDecimal is rounded to the scale and checked. It reports bad input
 * with a {@link QueryException}.
 *
 * @param name the SQL name, for plans
 * @param bound the objects for the parameters marked {@link Bound}, in order
 * @param deterministic whether equal operands always give equal results
 */
public record Call(
    String name,
    StaticMethod method,
    List<Expression> operands,
    List<Serializable> bound,
    DataType type,
    boolean deterministic)
    implements Expression {
  public Call {
    operands = List.copyOf(operands);
    bound = List.copyOf(bound);
  }

  /** A deterministic call with no bound objects. */
  public static Call of(String name, StaticMethod method, DataType type, Expression... operands) {
    return new Call(name, method, List.of(operands), List.of(), type, true);
  }

  @Override
  public boolean nullable() {
    return method.mayReturnNull() || Expression.super.nullable();
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new Call(name, method, operands, bound, type, deterministic);
  }
}
