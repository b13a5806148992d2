package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import java.util.List;
import java.util.Set;

/**
 * Tells the expressions that a query may be shielding from some rows with a condition or a join, as
 * it does a cast of text that is a number only in some of them. A rewrite that merely saves work
 * must not show them other rows.
 *
 * <p>This is narrower than {@link Costs#cannotFail}: queries do not guard against overflow in
 * practice, and counting it would rule out most rewrites.
 */
public final class Guards {
  /** The functions that refuse some numbers as their last operand. */
  private static final Set<String> PARTIAL =
      Set.of("/", "//", "%", "ln", "log", "log2", "log10", "sqrt");

  private Guards() {}

  public static boolean mayNeedOne(List<Expression> expressions) {
    for (Expression expression : expressions) {
      if ((expression instanceof Call call && failsOnSomeValues(call))
          || mayNeedOne(expression.operands())) {
        return true;
      }
    }
    return false;
  }

  private static boolean failsOnSomeValues(Call call) {
    List<Expression> operands = call.operands();
    if (PARTIAL.contains(call.name())) {
      return !(operands.get(operands.size() - 1) instanceof Literal);
    }
    return !operands.isEmpty()
        && operands.get(0).type().equals(DataType.VARCHAR)
        && !(operands.get(0) instanceof Literal)
        && !call.type().equals(DataType.VARCHAR)
        && !call.type().equals(DataType.BOOLEAN);
  }
}
