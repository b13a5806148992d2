package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.node.Limit;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/** Skips some rows and keeps the next ones, with operands as in {@link Limit}. */
public record LimitRel(Rel input, Expression offset, Expression count) implements Rel {
  /** No offset, or no limit. */
  public static final Literal NONE = Literal.nullOf(DataType.BIGINT);

  /** The most rows that it keeps, if that is known before the query runs. */
  public OptionalLong maxRows() {
    return count instanceof Literal literal && literal.value() instanceof Number rows
        ? OptionalLong.of(rows.longValue())
        : OptionalLong.empty();
  }

  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new LimitRel(inputs.get(0), offset, count);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return this;
  }
}
