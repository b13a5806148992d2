package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.List;
import java.util.function.UnaryOperator;

/** Keeps the rows for which all conditions are true. */
public record FilterRel(Rel input, List<Expression> conditions) implements Rel {

  public static Rel of(Rel input, List<Expression> conditions) {
    if (conditions.isEmpty()) {
      return input;
    }
    return input instanceof FilterRel inner
        ? new FilterRel(inner.input, Lists.concat(inner.conditions, conditions))
        : new FilterRel(input, List.copyOf(conditions));
  }

  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return of(inputs.get(0), conditions);
  }

  @Override
  public List<Expression> expressions() {
    return conditions;
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new FilterRel(input, Renaming.rename(conditions, renaming));
  }
}
