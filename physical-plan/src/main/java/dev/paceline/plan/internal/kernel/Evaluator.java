package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.vector.RowSource;
import java.util.ArrayList;
import java.util.List;

/**
 * Evaluates expressions outside a pipeline, through the same kernels, so that the two cannot
 * differ.
 */
public final class Evaluator {
  private static final Batch ONE_ROW = new Batch(List.of(), 1);

  private Evaluator() {}

  /** The expression's value for each row of a batch of any size. */
  public static Column evaluate(Expression expression, Batch batch) {
    return evaluate(expression, RowSource.of(batch));
  }

  /** The expression's value for each row of a source whose columns never change. */
  public static Column evaluate(Expression expression, RowSource source) {
    Projector projector = new Projector(expression);
    List<Column> parts = new ArrayList<>();
    source.forEach(rows -> parts.add(projector.evaluate(rows).materialize(rows.count())));
    return Columns.concat(expression.type(), parts);
  }

  /** The value of an expression that reads no column. */
  public static Literal evaluate(Expression constant) {
    return constant instanceof Literal literal
        ? literal
        : new Literal(
            constant.type(), JavaValues.get(evaluate(constant, ONE_ROW), constant.type(), 0));
  }

  /**
   * Replaces each deterministic part that has only literal operands by its value. A part that fails
   * is left to fail when, and if, a row reaches it.
   */
  public static Expression fold(Expression expression) {
    return Expressions.rewrite(expression, Evaluator::foldNode);
  }

  private static Expression foldNode(Expression node) {
    List<Expression> operands = node.operands();
    boolean constant = node instanceof Call call ? call.deterministic() : !operands.isEmpty();
    if (!constant || !operands.stream().allMatch(Literal.class::isInstance)) {
      return node;
    }
    try {
      return evaluate(node);
    } catch (QueryException failure) {
      return node;
    }
  }
}
