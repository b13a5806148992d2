package dev.paceline.plan.internal.function.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.pattern.LikePattern;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.text.Letters;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Comparisons and logic. */
public final class Predicates {
  private Predicates() {}

  @SqlFunction(value = "= ==(a ANY, b ANY) -> BOOLEAN", doc = "Equal. NaN equals itself.")
  @SqlFunction(value = "<> !=(a ANY, b ANY) -> BOOLEAN", doc = "Not equal.")
  @SqlFunction(value = "<(a ANY, b ANY) -> BOOLEAN", doc = "Less. Text is ordered by code point.")
  @SqlFunction(value = "<=(a ANY, b ANY) -> BOOLEAN", doc = "Less or equal.")
  @SqlFunction(value = ">(a ANY, b ANY) -> BOOLEAN", doc = "Greater.")
  @SqlFunction(value = ">=(a ANY, b ANY) -> BOOLEAN", doc = "Greater or equal.")
  public static Expression compare(String symbol, Expression left, Expression right) {
    for (Comparison.Operator operator : Comparison.Operator.values()) {
      if (operator.symbol().equals(symbol)) {
        return comparison(operator, left, right);
      }
    }
    throw new IllegalArgumentException(symbol);
  }

  static Expression comparison(Comparison.Operator operator, Expression left, Expression right) {
    List<Expression> both = Coercions.comparable("A comparison", List.of(left, right));
    return new Comparison(operator, both.get(0), both.get(1));
  }

  @SqlFunction(
      value = "is_not_distinct_from(a ANY, b ANY) -> BOOLEAN",
      doc = "`a IS NOT DISTINCT FROM b`: equal, or both NULL.")
  public static Expression notDistinct(Expression left, Expression right) {
    return comparison(Comparison.Operator.NOT_DISTINCT, left, right);
  }

  @SqlFunction(value = "is_distinct_from(a ANY, b ANY) -> BOOLEAN", doc = "`a IS DISTINCT FROM b`.")
  public static Expression distinct(Expression left, Expression right) {
    return new Not(notDistinct(left, right));
  }

  @SqlFunction(
      value = "between(x ANY, low ANY, high ANY) -> BOOLEAN",
      doc = "`x BETWEEN low AND high`, both included.")
  public static Expression between(Expression value, Expression low, Expression high) {
    return Logical.and(
        List.of(
            comparison(Comparison.Operator.GREATER_OR_EQUAL, value, low),
            comparison(Comparison.Operator.LESS_OR_EQUAL, value, high)));
  }

  @SqlFunction(
      value = "in(x ANY, items ANY...) -> BOOLEAN",
      doc = "`x IN (items)`. NULL if no item matches and one is NULL.")
  public static Expression in(List<Expression> arguments) {
    List<Expression> all = Coercions.comparable("IN", arguments);
    Expression value = all.get(0);
    Set<Literal> constants = new LinkedHashSet<>();
    Set<Expression> tests = new LinkedHashSet<>();
    for (Expression item : all.subList(1, all.size())) {
      if (item instanceof Literal literal && literal.value() != null) {
        constants.add(literal);
      } else {
        tests.add(new Comparison(Comparison.Operator.EQUAL, value, item));
      }
    }
    List<Expression> alternatives = new ArrayList<>(tests);
    if (!constants.isEmpty()) {
      alternatives.add(0, new InList(value, List.copyOf(constants)));
    }
    return Logical.or(alternatives);
  }

  @SqlFunction(
      value = "and(conditions ANY...) -> BOOLEAN",
      doc = "FALSE if any is, else NULL if any is.")
  @SqlFunction(
      value = "or(conditions ANY...) -> BOOLEAN",
      doc = "TRUE if any is, else NULL if any is.")
  public static Expression connect(String name, List<Expression> operands) {
    List<Expression> conditions = operands.stream().map(Predicates::condition).toList();
    return name.equals("and") ? Logical.and(conditions) : Logical.or(conditions);
  }

  @SqlFunction(value = "not(condition ANY) -> BOOLEAN", doc = "The opposite. NULL stays NULL.")
  public static Expression not(Expression operand) {
    return new Not(condition(operand));
  }

  static Expression condition(Expression value) {
    return Casts.cast(value, DataType.BOOLEAN);
  }

  @SqlFunction(
      value = "like ~~(text VARCHAR, pattern VARCHAR, escape VARCHAR = '') -> BOOLEAN",
      doc = "`text LIKE pattern [ESCAPE escape]`: `%` is any text and `_` any one character.")
  @SqlFunction(
      value = "ilike ~~*(text VARCHAR, pattern VARCHAR, escape VARCHAR = '') -> BOOLEAN",
      doc = "As LIKE, in any case.")
  public static Expression like(
      String name, Expression text, Expression pattern, Expression escape) {
    Expression escaped =
        Invocations.call(
            "escape", LikePattern.class, "withBackslashes", DataType.VARCHAR, pattern, escape);
    boolean anyCase = name.equals("ilike");
    return Invocations.call(
        "like",
        LikePattern.class,
        "like",
        DataType.BOOLEAN,
        anyCase ? lower(text) : text,
        anyCase ? lower(escaped) : escaped);
  }

  private static Expression lower(Expression text) {
    return Invocations.call("lower", Letters.class, "lower", DataType.VARCHAR, text);
  }
}
