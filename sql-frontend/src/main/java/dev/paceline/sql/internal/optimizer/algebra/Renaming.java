package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Replaces some columns by others, and leaves the rest. */
public record Renaming(Map<Integer, ColumnRef> replacements) implements UnaryOperator<ColumnRef> {

  public static Renaming of(List<ColumnRef> from, List<ColumnRef> to) {
    Map<Integer, ColumnRef> replacements = new HashMap<>();
    for (int i = 0; i < from.size(); i++) {
      replacements.put(from.get(i).index(), to.get(i));
    }
    return new Renaming(replacements);
  }

  @Override
  public ColumnRef apply(ColumnRef column) {
    return replacements.getOrDefault(column.index(), column);
  }

  public static Expression rename(Expression expression, UnaryOperator<ColumnRef> renaming) {
    return Expressions.substitute(expression, renaming::apply);
  }

  public static List<Expression> rename(
      List<Expression> expressions, UnaryOperator<ColumnRef> renaming) {
    return Lists.map(expressions, expression -> rename(expression, renaming));
  }
}
