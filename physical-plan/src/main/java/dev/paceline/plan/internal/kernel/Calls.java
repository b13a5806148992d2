package dev.paceline.plan.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.MethodBuilder;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.StaticMethod;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.PreparedText;
import dev.paceline.plan.internal.runtime.Text;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;

/** Writes calls of static methods, by the convention that {@link Call} describes. */
final class Calls {
  private static final List<Class<?>> STORED_FORMS =
      List.of(boolean.class, long.class, double.class, Text.class, Int128.class);

  private Calls() {}

  static SqlValue call(Site site, Call call, List<SqlValue> operands) {
    MethodBuilder code = site.code();
    Condition isNull = code.declare(SqlValue.anyNull(operands));
    if (!call.method().mayReturnNull()) {
      return site.unlessNull(
          isNull,
          site.widths().javaType(call),
          () -> stored(site, call, invocation(site, call, operands)));
    }
    Outcome outcome = new Outcome(site, call);
    code.ifThenElse(
        isNull,
        outcome::setNull,
        () -> {
          Term result = code.declare(invocation(site, call, operands));
          code.ifThenElse(
              Condition.isNull(result),
              outcome::setNull,
              () -> outcome.set(new SqlValue(stored(site, call, result), Condition.NEVER)));
        });
    return outcome.get();
  }

  private static Term invocation(Site site, Call call, List<SqlValue> operands) {
    StaticMethod method = call.method();
    Iterator<Serializable> bound = call.bound().iterator();
    Term[] arguments = new Term[method.parameterTypes().size()];
    int operand = 0;
    for (int i = 0; i < arguments.length; i++) {
      Class<?> type = method.parameterTypes().get(i);
      arguments[i] =
          switch (method.roles().get(i)) {
            case SCRATCH -> site.object(type, newScratch(type));
            case BOUND -> site.object(type, bound.next());
            case OPERAND ->
                argument(site, type, call.operands().get(operand), operands.get(operand++));
          };
    }
    return Term.callStatic(method.returnType(), method.owner(), method.name(), arguments);
  }

  private static Term argument(Site site, Class<?> form, Expression operand, SqlValue value) {
    if (form == long.class && value.isWide()) {
      Term bigint = site.object(DataType.class, DataType.BIGINT);
      return Term.callStatic(Int128.class, Numerics.class, "within", value.term(), bigint)
          .call(form, "low");
    }
    if (STORED_FORMS.contains(form)) {
      return value.as(form);
    }
    if (form == BigDecimal.class) {
      return value.as(Int128.class).call(form, "toDecimal", Term.of(operand.type().scale()));
    }
    if (form == String.class) {
      return operand instanceof Literal literal
          ? site.object(form, requireNonNull(literal.value()))
          : value.term().call(form, "toString");
    }
    PreparedText prepared = new PreparedText(form);
    if (operand instanceof Literal literal) {
      try {
        return site.object(form, prepared.of(Text.of((String) requireNonNull(literal.value()))));
      } catch (QueryException invalid) {
        // A CASE or a TRY may spare the call, so the error is left for a row to raise.
      }
    }
    return site.object(PreparedText.class, prepared)
        .call(Object.class, "of", value.term())
        .cast(form);
  }

  /** Converts what a method returned to the Java type that holds the call's values. */
  private static Term stored(Site site, Call call, Term result) {
    Class<?> type = result.type();
    Term value;
    if (type == boolean.class || type == Boolean.class) {
      value =
          Condition.of(type == Boolean.class ? result.call(boolean.class, "booleanValue") : result)
              .asBit()
              .cast(long.class);
    } else if (type == Long.class) {
      value = result.call(long.class, "longValue");
    } else if (type == Double.class) {
      value = result.call(double.class, "doubleValue");
    } else if (type == String.class) {
      value = Term.callStatic(Text.class, Text.class, "of", result);
    } else if (type == BigDecimal.class) {
      value =
          Term.callStatic(
              Int128.class,
              Numerics.class,
              "fromDecimal",
              result,
              site.object(DataType.class, call.type()));
    } else {
      value = result;
    }
    return new SqlValue(value, Condition.NEVER).as(site.widths().javaType(call));
  }

  private static Object newScratch(Class<?> type) {
    try {
      return type.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(type + " cannot serve as working space", e);
    }
  }
}
