package dev.paceline.plan.internal.function.support;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.expr.StaticMethod;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Builds calls of static methods. A call of literals is made on the spot by reflection, which
 * spares a short query the compiling of a kernel for each of its constants.
 */
public final class Invocations {
  private static final Map<String, StaticMethod> METHODS = new ConcurrentHashMap<>();
  private static final Set<Class<?>> STORED_FORMS =
      Set.of(boolean.class, long.class, double.class, Text.class);

  private Invocations() {}

  /** A deterministic call of the owner's only public method of that name. */
  public static Expression call(
      String name, Class<?> owner, String method, DataType type, Expression... operands) {
    return fold(Call.of(name, method(owner, method), type, operands));
  }

  /** As {@link #call}, for a method whose one {@link Bound} parameter is the result's type. */
  public static Expression typedCall(
      String name, Class<?> owner, String method, DataType type, Expression... operands) {
    return fold(
        new Call(name, method(owner, method), List.of(operands), List.of(type), type, true));
  }

  public static StaticMethod method(Class<?> owner, String name) {
    return METHODS.computeIfAbsent(
        owner.getName() + "." + name, key -> StaticMethod.of(owner, name));
  }

  /** Whether an expression is a call of the given method. */
  public static boolean isCallOf(Expression expression, Class<?> owner, String method) {
    return expression instanceof Call call
        && call.method().owner() == owner
        && call.method().name().equals(method);
  }

  /** The call's value if that is cheap to know. A failure is left for a row to raise. */
  public static Expression fold(Call call) {
    StaticMethod method = call.method();
    Class<?>[] forms = method.parameterTypes().toArray(new Class<?>[0]);
    if (!call.deterministic() || !call.operands().stream().allMatch(Literal.class::isInstance)) {
      return call;
    }
    Iterator<Expression> operands = call.operands().iterator();
    Iterator<Serializable> bound = call.bound().iterator();
    Object[] arguments = new Object[forms.length];
    try {
      for (int i = 0; i < forms.length; i++) {
        StaticMethod.Role role = method.roles().get(i);
        if (role == StaticMethod.Role.BOUND) {
          arguments[i] = bound.next();
        } else if (role == StaticMethod.Role.SCRATCH) {
          arguments[i] = forms[i].getConstructor().newInstance();
        } else {
          Literal operand = (Literal) operands.next();
          if (operand.value() == null) {
            return Literal.nullOf(call.type());
          }
          if (!STORED_FORMS.contains(forms[i]) || operand.type().mayExceedLong()) {
            return call;
          }
          arguments[i] = stored(forms[i], operand.type(), operand.value());
        }
      }
      Object result = method.owner().getMethod(method.name(), forms).invoke(null, arguments);
      return result == null ? Literal.nullOf(call.type()) : literal(call.type(), result);
    } catch (ReflectiveOperationException | QueryException failure) {
      return call;
    }
  }

  /** The literal for what a method returned. */
  public static Literal literal(DataType type, Object stored) {
    Object value = stored;
    if (stored instanceof Long whole) {
      value = JavaValues.fromLong(type, whole);
    } else if (stored instanceof BigDecimal decimal) {
      return literal(type, Numerics.fromDecimal(decimal, type));
    } else if (stored instanceof Int128 wide) {
      value =
          type.isDecimal() ? wide.toDecimal(type.scale()) : JavaValues.fromLong(type, wide.low());
    } else if (stored instanceof Text text) {
      value = text.toString();
    } else if (stored instanceof Double floating && type.equals(DataType.REAL)) {
      value = floating.floatValue();
    }
    return new Literal(type, value);
  }

  /** The value of an argument that has to be known when the call is bound. */
  public static Literal constant(Expression argument, String what) {
    if (Expressions.contains(
        argument, node -> node instanceof ColumnRef || node instanceof Parameter)) {
      throw Failures.invalid(what + " must be a constant.");
    }
    return Evaluator.evaluate(argument);
  }

  private static Object stored(Class<?> form, DataType type, Object value) {
    if (form == Text.class) {
      return Text.of((String) value);
    }
    if (form == double.class) {
      return ((Number) value).doubleValue();
    }
    return form == long.class ? JavaValues.toLong(type, value) : value;
  }
}
