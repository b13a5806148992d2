package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.SortKey;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Spells expressions for EXPLAIN, with the names of the columns that they read. */
final class ExpressionText {
  private static final int MAX_LISTED = 12;

  private final Schema input;

  ExpressionText(Schema input) {
    this.input = input;
  }

  /** Joins the first few of some items with commas. */
  static <T> String list(List<T> items, Function<T, String> spelling) {
    String shown = items.stream().limit(MAX_LISTED).map(spelling).collect(Collectors.joining(", "));
    return items.size() <= MAX_LISTED
        ? shown
        : shown + ", and " + (items.size() - MAX_LISTED) + " more";
  }

  String column(int index) {
    String name = input.field(index).name();
    return name.matches("[\\p{L}_$][\\p{L}\\p{N}_$]*")
        ? name
        : '"' + name.replace("\"", "\"\"") + '"';
  }

  String columns(List<Integer> indexes) {
    return list(indexes, this::column);
  }

  String order(List<SortKey> keys) {
    return list(
        keys,
        key ->
            column(key.column())
                + (key.descending() ? " DESC" : "")
                + (key.nullsFirst() ? " NULLS FIRST" : ""));
  }

  String of(AggregateCall call) {
    return call.function().name()
        + "("
        + (call.distinct() ? "DISTINCT " : "")
        + (call.arguments().isEmpty() ? "*" : list(call.arguments(), this::of))
        + (call.order().isEmpty() ? "" : " ORDER BY " + order(call.order()))
        + ")"
        + (call.filter().equals(Literal.TRUE) ? "" : " FILTER (" + of(call.filter()) + ")");
  }

  String of(Expression expression) {
    if (expression instanceof ColumnRef column) {
      return column(column.index());
    } else if (expression instanceof Literal literal) {
      return literal(literal);
    } else if (expression instanceof Arithmetic arithmetic) {
      return infix(arithmetic.operator().symbol(), expression);
    } else if (expression instanceof Comparison comparison) {
      return infix(comparison.operator().symbol(), expression);
    } else if (expression instanceof Logical logical) {
      return infix(logical.operator().name(), expression);
    } else if (expression instanceof NumericCast cast) {
      return "CAST(" + of(cast.operand()) + " AS " + cast.type() + ")";
    } else if (expression instanceof InList in) {
      return nested(in.operand()) + " IN (" + list(in.items(), ExpressionText::literal) + ")";
    } else if (expression instanceof Not not) {
      return "NOT " + nested(not.operand());
    } else if (expression instanceof IsNull test) {
      return nested(test.operand()) + " IS NULL";
    } else if (expression instanceof Case choice) {
      StringBuilder text = new StringBuilder("CASE");
      choice
          .branches()
          .forEach(
              branch ->
                  text.append(" WHEN " + of(branch.condition()) + " THEN " + of(branch.result())));
      return text + " ELSE " + of(choice.otherwise()) + " END";
    } else if (expression instanceof Call call && isInfix(call)) {
      return infix(call.name(), expression);
    }
    String name =
        expression instanceof Call call
            ? call.name()
            : expression.getClass().getSimpleName().toLowerCase(Locale.ROOT);
    return name + "(" + list(expression.operands(), this::of) + ")";
  }

  private String infix(String operator, Expression expression) {
    return expression.operands().stream()
        .map(this::nested)
        .collect(Collectors.joining(" " + operator + " "));
  }

  private String nested(Expression operand) {
    boolean compound =
        operand instanceof Arithmetic
            || operand instanceof Logical
            || (operand instanceof Call call && isInfix(call));
    return compound ? "(" + of(operand) + ")" : of(operand);
  }

  private static boolean isInfix(Call call) {
    return call.operands().size() == 2 && !Character.isLetter(call.name().charAt(0));
  }

  private static String literal(Literal literal) {
    if (literal.value() == null) {
      return "NULL";
    }
    String text = ValueText.format(literal.value());
    return literal.type().isNumeric() || literal.type().equals(DataType.BOOLEAN)
        ? text
        : "'" + text.replace("'", "''") + "'";
  }
}
