package dev.paceline.plan.internal.function;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.StaticMethod;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.window.WindowFunction;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A form that {@link SqlFunction} defines. Its types are read only if a statement calls it. */
final class MethodOverload implements Overload {
  private static final String ARROW = ") -> ";

  private final Method method;
  private final boolean deterministic;
  private final FunctionDescription description;

  // Made on first use. Both are immutable, so a race only repeats the work.
  private @Nullable Signature signature;
  private @Nullable StaticMethod target;

  MethodOverload(Method method, SqlFunction definition, String category) {
    this.method = method;
    deterministic = definition.deterministic();
    String text = definition.value();
    int open = text.indexOf('(');
    int close = text.lastIndexOf(ARROW);
    String parameters = text.substring(open + 1, close);
    description =
        new FunctionDescription(
            List.of(text.substring(0, open).split(" ", -1)),
            kindOf(method.getReturnType()),
            category,
            parameters.isEmpty() ? List.of() : List.of(parameters.split(", ", -1)),
            text.substring(close + ARROW.length()),
            definition.doc());
  }

  private static FunctionKind kindOf(Class<?> result) {
    if (result == AggregateFormula.class) {
      return FunctionKind.AGGREGATE;
    }
    return result == WindowFunction.class ? FunctionKind.WINDOW : FunctionKind.SCALAR;
  }

  @Override
  public FunctionDescription description() {
    return description;
  }

  @Override
  public Signature signature() {
    Signature known = signature;
    if (known == null) {
      known = Signature.parse(description.parameters());
      signature = known;
    }
    return known;
  }

  @Override
  public Object build(List<Expression> arguments) {
    if (description.kind() != FunctionKind.SCALAR || method.getReturnType() == Expression.class) {
      return expand(arguments);
    }
    StaticMethod known = target;
    if (known == null) {
      known = new StaticMethod(method);
      target = known;
    }
    DataType type = ParameterType.named(description.result()).preferred();
    return Invocations.fold(
        new Call(description.name(), known, arguments, List.of(), type, deterministic));
  }

  private Object expand(List<Expression> arguments) {
    List<Object> passed = new ArrayList<>();
    int next = 0;
    for (Class<?> form : method.getParameterTypes()) {
      if (form == String.class) {
        passed.add(description.name());
      } else {
        passed.add(
            form == List.class ? arguments.subList(next, arguments.size()) : arguments.get(next++));
      }
    }
    try {
      return method.invoke(null, passed.toArray());
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      throw new IllegalStateException("Cannot call " + method, e);
    }
  }
}
