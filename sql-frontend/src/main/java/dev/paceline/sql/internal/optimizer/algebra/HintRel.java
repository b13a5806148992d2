package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.node.JoinMethod;
import java.util.List;
import java.util.function.UnaryOperator;

/** Its input's rows, which the query asks to have as the build side of a certain kind of join. */
public record HintRel(Rel input, JoinMethod.Strategy strategy) implements Rel {

  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new HintRel(inputs.get(0), strategy);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return this;
  }
}
