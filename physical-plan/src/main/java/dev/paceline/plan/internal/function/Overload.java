package dev.paceline.plan.internal.function;

import dev.paceline.plan.internal.expr.Expression;
import java.util.List;

/** One form of a function. */
interface Overload {
  FunctionDescription description();

  Signature signature();

  /** What a call stands for, by the function's kind, given arguments that have been converted. */
  Object build(List<Expression> arguments);
}
