package dev.paceline.plan.internal.expr;

import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Scratch;
import java.io.Serializable;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A public static method of a public class, in a form that can travel to another JVM. */
public final class StaticMethod implements Serializable {
  /** How a parameter is filled. */
  public enum Role {
    OPERAND,
    SCRATCH,
    BOUND
  }

  private final Class<?> owner;
  private final String name;
  private final List<Class<?>> parameterTypes;
  private final List<Role> roles;
  private final Class<?> returnType;
  private final boolean mayReturnNull;

  public StaticMethod(Method method) {
    owner = method.getDeclaringClass();
    int modifiers = method.getModifiers();
    if (!Modifier.isStatic(modifiers) || !Modifier.isPublic(modifiers & owner.getModifiers())) {
      throw new IllegalArgumentException("Generated code cannot call " + method);
    }
    name = method.getName();
    parameterTypes = List.of(method.getParameterTypes());
    roles = Stream.of(method.getParameters()).map(StaticMethod::roleOf).toList();
    returnType = method.getReturnType();
    mayReturnNull =
        List.of(Boolean.class, Long.class, Double.class).contains(returnType)
            || method.getAnnotatedReturnType().isAnnotationPresent(Nullable.class);
  }

  /** The class's only public method of that name. */
  public static StaticMethod of(Class<?> owner, String name) {
    List<Method> named =
        Stream.of(owner.getMethods()).filter(method -> method.getName().equals(name)).toList();
    if (named.size() != 1) {
      throw new IllegalArgumentException(owner + " has " + named.size() + " methods named " + name);
    }
    return new StaticMethod(named.get(0));
  }

  private static Role roleOf(AnnotatedElement parameter) {
    if (parameter.isAnnotationPresent(Scratch.class)) {
      return Role.SCRATCH;
    }
    return parameter.isAnnotationPresent(Bound.class) ? Role.BOUND : Role.OPERAND;
  }

  public Class<?> owner() {
    return owner;
  }

  public String name() {
    return name;
  }

  public List<Class<?>> parameterTypes() {
    return parameterTypes;
  }

  public List<Role> roles() {
    return roles;
  }

  public Class<?> returnType() {
    return returnType;
  }

  public boolean mayReturnNull() {
    return mayReturnNull;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StaticMethod that
        && owner == that.owner
        && name.equals(that.name)
        && parameterTypes.equals(that.parameterTypes);
  }

  @Override
  public int hashCode() {
    return 31 * owner.getName().hashCode() + name.hashCode();
  }

  @Override
  public String toString() {
    return owner.getSimpleName() + "." + name;
  }
}
