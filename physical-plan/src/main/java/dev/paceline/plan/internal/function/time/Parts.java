package dev.paceline.plan.internal.function.time;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.calendar.DatePart;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Binds the functions whose first argument names a {@link DatePart}. */
public final class Parts {
  private Parts() {}

  /**
   * The expression for the named part. If the name varies by row, it is a CASE over all the parts
   * that apply, so that there is no second implementation.
   */
  static Expression dispatch(String function, Expression name, Function<DatePart, Expression> of) {
    if (name instanceof Literal literal && literal.value() instanceof String text) {
      return of.apply(DatePart.of(Text.of(text)));
    }
    List<DatePart> parts = new ArrayList<>();
    List<Expression> results = new ArrayList<>();
    QueryException refusal = null;
    for (DatePart part : DatePart.values()) {
      try {
        results.add(of.apply(part));
        parts.add(part);
      } catch (QueryException doesNotApply) {
        refusal = doesNotApply;
      }
    }
    if (parts.isEmpty()) {
      throw requireNonNull(refusal);
    }
    results = Coercions.unify(function, results);
    Expression index =
        new Call(
            "part",
            Invocations.method(Parts.class, "indexOf"),
            List.of(name),
            List.of(new Choices(function, parts)),
            DataType.BIGINT,
            true);
    List<Case.Branch> branches = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      Expression chosen = new Comparison(Comparison.Operator.EQUAL, index, Literal.of(i));
      branches.add(new Case.Branch(chosen, results.get(i)));
    }
    return new Case(branches, Literal.nullOf(results.get(0).type()));
  }

  /** The parts that a call can take. */
  public record Choices(String function, List<DatePart> parts) implements Serializable {}

  public static long indexOf(DatePart part, @Bound Choices choices) {
    int index = choices.parts().indexOf(part);
    if (index < 0) {
      throw Failures.invalid(choices.function() + " cannot take '" + part + "' for this type.");
    }
    return index;
  }

  /** A date, time, timestamp or interval. Quoted text and NULL count as timestamps. */
  static Expression temporal(String function, Expression value) {
    DataType type = value.type();
    if (Coercions.isUntyped(value) || Coercions.isQuoted(value)) {
      return Casts.cast(value, DataType.TIMESTAMP);
    }
    if (!Coercions.isMoment(type) && !Coercions.isInterval(type) && !type.equals(DataType.TIME)) {
      throw Failures.mismatch(
          "%s takes a date, a time or an interval, not %s. Add a cast, or read text with strptime."
              .formatted(function, type));
    }
    return value;
  }

  static QueryException lacks(DataType type, DatePart part) {
    return Failures.invalid("A value of type " + type + " has no part '" + part + "'.");
  }
}
