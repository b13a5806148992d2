package dev.paceline.plan.internal.function;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.user.Boxing;
import dev.paceline.plan.internal.function.user.UserAggregate;
import dev.paceline.plan.internal.function.user.UserAggregation;
import dev.paceline.plan.internal.function.user.UserCall;
import dev.paceline.plan.internal.function.user.UserScalar;
import dev.paceline.plan.internal.window.WindowFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Every function and operator that a statement can call, and the one source of their types.
 *
 * <p>Binding picks the form that fits the arguments best and spells out the casts that it needs.
 * Literals have to be passed as such: quoted text adapts to the type that is wanted, and some
 * result types depend on a constant. A bare NULL and a parameter of unknown type have the type
 * NULL. Names match in any case. A registry is immutable and thread-safe.
 */
public final class FunctionRegistry {
  private static final Library LIBRARY = new Library();
  private static final FunctionRegistry BUILT_IN = new FunctionRegistry(Map.of());

  private final Map<String, List<Overload>> added;

  private FunctionRegistry(Map<String, List<Overload>> added) {
    this.added = added;
  }

  public static FunctionRegistry builtIn() {
    return BUILT_IN;
  }

  /** This registry with a user's function, which replaces any earlier one of the same signature. */
  public FunctionRegistry withScalar(
      String name, List<DataType> parameters, DataType result, UserScalar body) {
    Boxing types = new Boxing(name, parameters, result);
    return with(new UserOverload(types, FunctionKind.SCALAR, new UserCall(types, body)::of));
  }

  /** As {@link #withScalar}, for an aggregate. */
  public FunctionRegistry withAggregate(
      String name, List<DataType> parameters, DataType result, UserAggregate body) {
    Boxing types = new Boxing(name, parameters, result);
    return with(
        new UserOverload(types, FunctionKind.AGGREGATE, new UserAggregation(types, body)::of));
  }

  private FunctionRegistry with(UserOverload overload) {
    String key = overload.types().name().toLowerCase(Locale.ROOT);
    if (!LIBRARY.find(key).isEmpty()) {
      throw new QueryException(
          ErrorCode.ALREADY_EXISTS, key + " is a built-in function. Choose another name.");
    }
    List<Overload> forms = new ArrayList<>(added.getOrDefault(key, List.of()));
    forms.removeIf(
        old ->
            old.description().kind() != overload.kind()
                || old.description().parameters().equals(overload.description().parameters()));
    forms.add(overload);
    Map<String, List<Overload>> all = new TreeMap<>(added);
    all.put(key, List.copyOf(forms));
    return new FunctionRegistry(all);
  }

  /** Empty if there is no such function. */
  public Optional<FunctionKind> kindOf(String name) {
    return overloads(name).stream().findFirst().map(overload -> overload.description().kind());
  }

  /** Binds a scalar function or an operator. */
  public Expression bind(String name, List<Expression> arguments) {
    if (build(name, arguments) instanceof Expression expression) {
      return expression;
    }
    throw misplaced(name, "cannot be used here, as it reads many rows");
  }

  /** Binds an aggregate. {@code count(*)} has no arguments. */
  public AggregateFormula bindAggregate(String name, List<Expression> arguments) {
    if (build(name, arguments) instanceof AggregateFormula formula) {
      return formula;
    }
    throw misplaced(name, "is not an aggregate function");
  }

  /** Binds a function of the kind WINDOW. */
  public WindowFunction bindWindow(String name, List<Expression> arguments) {
    if (build(name, arguments) instanceof WindowFunction function) {
      return function;
    }
    throw misplaced(name, "is not a window function, so it cannot have OVER");
  }

  /** The type of a call of any kind. */
  public DataType typeOf(String name, List<Expression> arguments) {
    Object call = build(name, arguments);
    if (call instanceof AggregateFormula formula) {
      return formula.type();
    }
    return call instanceof WindowFunction function ? function.type() : ((Expression) call).type();
  }

  /** Every form of every function. */
  public List<FunctionDescription> list() {
    return Stream.concat(LIBRARY.all().stream(), added.values().stream().flatMap(List::stream))
        .map(Overload::description)
        .toList();
  }

  private List<Overload> overloads(String name) {
    String key = name.toLowerCase(Locale.ROOT);
    List<Overload> own = added.get(key);
    return own == null ? LIBRARY.find(key) : own;
  }

  private Object build(String name, List<Expression> arguments) {
    List<Overload> overloads = overloads(name);
    Overload best = null;
    long least = ParameterType.NO_FIT;
    for (Overload overload : overloads) {
      long cost = overload.signature().cost(arguments);
      if (cost < least) {
        best = overload;
        least = cost;
      }
    }
    if (best == null) {
      throw overloads.isEmpty() ? unknown(name) : noFit(name, arguments, overloads);
    }
    return best.build(best.signature().convert(arguments));
  }

  private QueryException unknown(String name) {
    List<String> known =
        list().stream()
            .filter(function -> !function.isOperator())
            .flatMap(function -> function.names().stream())
            .toList();
    return new QueryException(
        ErrorCode.UNKNOWN_FUNCTION,
        "There is no function \"" + name + "\"." + NearNames.hint(name, known));
  }

  private static QueryException noFit(
      String name, List<Expression> arguments, List<Overload> overloads) {
    return Failures.mismatch(
        "%s cannot take (%s). Add a cast or change the arguments to fit %s."
            .formatted(
                name,
                arguments.stream()
                    .map(argument -> argument.type().toString())
                    .collect(Collectors.joining(", ")),
                overloads.stream()
                    .map(overload -> overload.description().signature())
                    .collect(Collectors.joining(" or "))));
  }

  private static QueryException misplaced(String name, String reason) {
    return new QueryException(ErrorCode.INVALID_QUERY, name + " " + reason + ".");
  }
}
