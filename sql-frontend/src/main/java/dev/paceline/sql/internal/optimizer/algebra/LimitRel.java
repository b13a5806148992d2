package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/** Skips some rows and keeps the next ones: all of them, if {@code maxRows} is empty. */
public record LimitRel(Rel input, long offset, OptionalLong maxRows) implements Rel {
  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new LimitRel(inputs.get(0), offset, maxRows);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return this;
  }
}
