package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.expr.SortKey;
import java.util.List;
import java.util.function.UnaryOperator;

/** Inspects and rewrites aggregate formulas. */
public final class Formulas {
  private Formulas() {}

  public static AggregateFormula mapCalls(
      AggregateFormula formula, UnaryOperator<AggregateCall> mapping) {
    return new AggregateFormula(
        Lists.map(formula.calls(), mapping), formula.result(), formula.nullIfZero().map(mapping));
  }

  public static AggregateFormula rename(
      AggregateFormula formula, UnaryOperator<ColumnRef> renaming) {
    return mapCalls(
        formula,
        call ->
            new AggregateCall(
                call.function(),
                Renaming.rename(call.arguments(), renaming),
                call.distinct(),
                Renaming.rename(call.filter(), renaming),
                Lists.map(
                    call.order(),
                    key ->
                        new SortKey(
                            renaming.apply(columnOf(key)).index(),
                            key.descending(),
                            key.nullsFirst()))));
  }

  /** The arguments, filter and sort keys of a call. */
  public static List<Expression> inputsOf(AggregateCall call) {
    List<Expression> inputs = Lists.concat(call.arguments(), List.of(call.filter()));
    call.order().forEach(key -> inputs.add(columnOf(key)));
    return inputs;
  }

  /** A sort key does not know its column's type, and only its id is ever asked for. */
  private static ColumnRef columnOf(SortKey key) {
    return new ColumnRef(key.column(), DataType.NULL, true);
  }

  /** What a formula gives for no rows: null for most, but zero for a count. */
  public static Expression valueOfNoRows(AggregateFormula formula) {
    return Simplifier.simplify(formula.expand(Formulas::valueOfNoRows));
  }

  public static Literal valueOfNoRows(AggregateCall call) {
    DataType type = call.function().resultType();
    Accumulator accumulator = call.function().newAccumulator();
    accumulator.ensureGroups(1);
    return new Literal(type, JavaValues.get(accumulator.result(1), type, 0));
  }

  public static boolean mayBeNull(AggregateFormula formula) {
    return formula.nullIfZero().isPresent() || formula.result().nullable();
  }

  /** Whether a row reaches a call's accumulator. */
  public static Expression takesRow(AggregateCall call) {
    List<Expression> tests = Lists.map(call.arguments(), argument -> new Not(new IsNull(argument)));
    return Logical.and(Lists.concat(List.of(call.filter()), tests));
  }
}
