package dev.paceline.plan.internal.function.user;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Text;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A user's scalar function with its types. Kernels call the static method for its result's form.
 */
public record UserCall(Boxing boxing, UserScalar body) implements Serializable {
  /** Nothing is known of the body, so the call is never folded or shared. */
  public Expression of(List<Expression> arguments) {
    DataType type = boxing.result();
    String method =
        switch (type.storage()) {
          case INTEGRAL -> type.isDecimal() ? "decimal" : "integral";
          case FLOATING -> "floating";
          case TEXT -> "text";
        };
    return new Call(
        boxing.name(),
        Invocations.method(UserCall.class, method),
        boxing.operands(arguments),
        List.of(this),
        type,
        false);
  }

  public static @Nullable Long integral(
      long a,
      Text textA,
      long b,
      Text textB,
      long c,
      Text textC,
      long d,
      Text textD,
      @Bound UserCall call) {
    return call.apply(call.boxing.box(a, textA, b, textB, c, textC, d, textD), call.boxing::toLong);
  }

  public static @Nullable BigDecimal decimal(
      long a,
      Text textA,
      long b,
      Text textB,
      long c,
      Text textC,
      long d,
      Text textD,
      @Bound UserCall call) {
    return call.apply(
        call.boxing.box(a, textA, b, textB, c, textC, d, textD), BigDecimal.class::cast);
  }

  public static @Nullable Double floating(
      long a,
      Text textA,
      long b,
      Text textB,
      long c,
      Text textC,
      long d,
      Text textD,
      @Bound UserCall call) {
    return call.apply(
        call.boxing.box(a, textA, b, textB, c, textC, d, textD),
        value -> ((Number) value).doubleValue());
  }

  public static @Nullable String text(
      long a,
      Text textA,
      long b,
      Text textB,
      long c,
      Text textC,
      long d,
      Text textD,
      @Bound UserCall call) {
    return call.apply(call.boxing.box(a, textA, b, textB, c, textC, d, textD), String.class::cast);
  }

  private <T> @Nullable T apply(Object[] arguments, Function<Object, T> unboxing) {
    try {
      Object value = body.apply(arguments);
      return value == null ? null : unboxing.apply(value);
    } catch (Exception failure) {
      throw boxing.failure(failure);
    }
  }
}
