package dev.paceline.plan.internal.function.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.ThisBuild;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Functions that choose among their arguments. */
public final class Conditionals {
  private Conditionals() {}

  @SqlFunction(
      value = "case(parts ANY...) -> common type",
      doc = "`CASE WHEN condition THEN result ... ELSE otherwise END`.")
  @SqlFunction(
      value = "if iif(condition ANY, then ANY, otherwise ANY) -> common type",
      doc = "A CASE with one branch.")
  public static Expression choose(String name, List<Expression> parts) {
    List<Expression> results = new ArrayList<>();
    for (int i = 1; i < parts.size(); i += 2) {
      results.add(parts.get(i));
    }
    results.add(
        parts.size() % 2 == 0 ? Literal.nullOf(DataType.NULL) : parts.get(parts.size() - 1));
    results = Coercions.unify(name.toUpperCase(Locale.ROOT), results);
    List<Case.Branch> branches = new ArrayList<>();
    for (int i = 0; i < results.size() - 1; i++) {
      branches.add(new Case.Branch(Predicates.condition(parts.get(2 * i)), results.get(i)));
    }
    return new Case(branches, results.get(results.size() - 1));
  }

  @SqlFunction(
      value = "coalesce(values ANY...) -> common type",
      doc = "The first value that is not NULL.")
  @SqlFunction(value = "ifnull nvl(x ANY, otherwise ANY) -> common type", doc = "COALESCE of two.")
  public static Expression coalesce(String name, List<Expression> values) {
    return new Coalesce(Coercions.unify(name, values));
  }

  @SqlFunction(
      value = "nullif(x ANY, other ANY) -> as x",
      doc = "NULL if the two are equal, else x.")
  public static Expression nullIf(Expression value, Expression other) {
    Expression typed = Coercions.isUntyped(value) ? Casts.cast(value, other.type()) : value;
    return Case.of(
        Predicates.comparison(Comparison.Operator.EQUAL, typed, other),
        Literal.nullOf(typed.type()),
        typed);
  }

  @SqlFunction(
      value = "greatest(values ANY...) -> common type",
      doc = "The largest, ignoring NULLs.")
  @SqlFunction(value = "least(values ANY...) -> common type", doc = "The smallest, ignoring NULLs.")
  public static Expression extreme(String name, List<Expression> values) {
    return extremeOf(name, Coercions.unify(name, values));
  }

  /**
   * Halves the list, as each step names its operands twice and a chain would grow exponentially.
   */
  private static Expression extremeOf(String name, List<Expression> values) {
    if (values.size() == 1) {
      return values.get(0);
    }
    Expression left = extremeOf(name, values.subList(0, values.size() / 2));
    Expression right = extremeOf(name, values.subList(values.size() / 2, values.size()));
    DataType type = left.type();
    String form =
        switch (type.storage()) {
          case INTEGRAL -> type.mayExceedLong() ? "Wide" : "Long";
          case FLOATING -> "Double";
          case TEXT -> "Text";
        };
    Expression ofBoth =
        new Call(
            name,
            Invocations.method(Conditionals.class, "pick" + form),
            List.of(left, right, name.equals("greatest") ? Literal.TRUE : Literal.FALSE),
            List.of(),
            type,
            true);
    return ofBoth.nullable() ? new Coalesce(List.of(ofBoth, left, right)) : ofBoth;
  }

  public static long pickLong(long left, long right, boolean greater) {
    return greater ? Math.max(left, right) : Math.min(left, right);
  }

  public static Int128 pickWide(Int128 left, Int128 right, boolean greater) {
    return (left.compareTo(right) > 0) == greater ? left : right;
  }

  public static double pickDouble(double left, double right, boolean greater) {
    return (Numerics.compare(left, right) > 0) == greater ? left : right;
  }

  public static Text pickText(Text left, Text right, boolean greater) {
    return (left.compare(right) > 0) == greater ? left : right;
  }

  @SqlFunction(value = "typeof(x ANY) -> VARCHAR", doc = "The name of the value's type.")
  public static Expression typeOf(Expression value) {
    return Literal.of(value.type().toString());
  }

  @SqlFunction(value = "version() -> VARCHAR", doc = "The version of the engine, after a `v`.")
  public static String version() {
    return "v" + ThisBuild.VERSION;
  }

  @SqlFunction(
      value = "error(message VARCHAR) -> BOOLEAN",
      doc = "Fails the query, for checks in a branch of a CASE.",
      deterministic = false)
  @SuppressWarnings("DoNotCallSuggester") // Failing is what the caller asks for.
  public static boolean error(String message) {
    throw Failures.invalid(message);
  }
}
