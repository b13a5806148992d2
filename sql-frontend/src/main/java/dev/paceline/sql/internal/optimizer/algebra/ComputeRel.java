package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import java.util.List;
import java.util.function.UnaryOperator;

/** Adds a column for each expression to those of the input. */
public record ComputeRel(Rel input, List<ColumnRef> defined, List<Expression> expressions)
    implements Rel {

  /** Chains of columns that each use the last one twice would double in size at every step. */
  private static final int MAX_INLINED_NODES = 2_000;

  public static Rel of(Rel input, List<ColumnRef> defined, List<Expression> expressions) {
    return defined.isEmpty()
        ? input
        : new ComputeRel(input, List.copyOf(defined), List.copyOf(expressions));
  }

  /** The same value in terms of the input's columns. */
  public Expression inline(Expression expression) {
    return Expressions.substitute(
        expression,
        column -> {
          int index = defined.indexOf(column);
          return index < 0 ? column : expressions.get(index);
        });
  }

  /** Whether {@link #inline} keeps an expression's meaning, and its size within reason. */
  public boolean canInline(Expression expression) {
    if (!ColumnSets.touches(ColumnSets.of(defined), expression)) {
      return true;
    }
    int[] nodes = {0};
    return !Expressions.contains(
        inline(expression),
        node -> ++nodes[0] > MAX_INLINED_NODES || Volatility.isVolatileNode(node));
  }

  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new ComputeRel(inputs.get(0), defined, expressions);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new ComputeRel(
        input, Lists.map(defined, renaming), Renaming.rename(expressions, renaming));
  }
}
