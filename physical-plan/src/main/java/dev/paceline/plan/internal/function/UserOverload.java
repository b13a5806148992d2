package dev.paceline.plan.internal.function;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.user.Boxing;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A form of a function that a user has registered. */
record UserOverload(Boxing types, FunctionKind kind, Function<List<Expression>, Object> builder)
    implements Overload {
  @Override
  public FunctionDescription description() {
    List<String> parameters =
        IntStream.range(0, types.parameters().size())
            .mapToObj(i -> "x" + (i + 1) + " " + types.parameters().get(i))
            .toList();
    return new FunctionDescription(
        List.of(types.name()),
        kind,
        "User-defined",
        parameters,
        types.result().toString(),
        "Written in Java.");
  }

  @Override
  public Signature signature() {
    return Signature.of(types.parameters());
  }

  @Override
  public Object build(List<Expression> arguments) {
    return builder.apply(arguments);
  }
}
