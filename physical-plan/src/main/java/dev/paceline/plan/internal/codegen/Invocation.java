package dev.paceline.plan.internal.codegen;

import dev.paceline.rdd.internal.memory.ByClass;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A call of a public method or constructor of an ordinary class. It is interpreted by reflection.
 */
final class Invocation extends Term {
  static final String CONSTRUCTOR = "new";

  /** For each class, what a name followed by the types of the arguments stands for. */
  private static final ByClass<Map<List<Object>, Executable>> RESOLVED =
      new ByClass<>(owner -> new ConcurrentHashMap<>());

  private final Class<?> owner;
  private final @Nullable Term receiver;
  private final String name;
  private final List<Term> arguments;
  private @Nullable Executable resolved;

  Invocation(
      Class<?> result, Class<?> owner, @Nullable Term receiver, String name, List<Term> arguments) {
    super(result);
    this.owner = owner;
    this.receiver = receiver;
    this.name = name;
    this.arguments = arguments;
  }

  @Override
  void writeTo(StringBuilder source) {
    if (receiver != null) {
      receiver.writeTo(source);
      source.append('.').append(name);
    } else if (name.equals(CONSTRUCTOR)) {
      source.append("new ").append(nameOf(owner));
    } else {
      source.append(nameOf(owner)).append('.').append(name);
    }
    writeList(arguments, source);
  }

  @Override
  void emit(Bytecode code) {
    String ownerName = Type.getInternalName(owner);
    if (target() instanceof Method method) {
      if (receiver != null) {
        receiver.emit(code);
      }
      pushArguments(code);
      int opcode =
          receiver == null
              ? Opcodes.INVOKESTATIC
              : owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
      code.visitMethodInsn(
          opcode, ownerName, name, Type.getMethodDescriptor(method), owner.isInterface());
      if (type() == void.class) {
        code.discard(method.getReturnType());
      } else {
        code.convert(method.getReturnType(), type());
      }
    } else {
      code.anew(Type.getType(owner));
      code.dup();
      pushArguments(code);
      code.invokespecial(
          ownerName, "<init>", Type.getConstructorDescriptor((Constructor<?>) target()), false);
    }
  }

  private void pushArguments(Bytecode code) {
    Class<?>[] parameters = target().getParameterTypes();
    for (int i = 0; i < parameters.length; i++) {
      code.push(arguments.get(i), parameters[i]);
    }
  }

  @Override
  long primitive() {
    return Primitives.unbox(type(), reference());
  }

  @Override
  @Nullable Object reference() {
    Executable target = target();
    Object self = receiver == null ? null : receiver.reference();
    @Nullable Object[] values = new Object[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = arguments.get(i).boxed();
    }
    try {
      return target instanceof Method method
          ? method.invoke(self, values)
          : ((Constructor<?>) target).newInstance(values);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(this + " threw a checked exception", e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot call " + this, e);
    }
  }

  private Executable target() {
    if (resolved == null) {
      resolved = resolve();
    }
    return resolved;
  }

  private Executable resolve() {
    List<Object> signature = new ArrayList<>(arguments.size() + 1);
    signature.add(name);
    for (Term argument : arguments) {
      signature.add(argument.type());
    }
    return RESOLVED.get(owner).computeIfAbsent(signature, key -> mostSpecificOverload());
  }

  private Executable mostSpecificOverload() {
    Executable best = null;
    for (Executable candidate :
        name.equals(CONSTRUCTOR) ? owner.getConstructors() : owner.getMethods()) {
      if ((name.equals(CONSTRUCTOR) || candidate.getName().equals(name))
          && takesArguments(candidate.getParameterTypes())
          && (best == null || isAsSpecific(candidate, best))) {
        best = candidate;
      }
    }
    if (best == null) {
      throw new IllegalStateException("Nothing fits the call " + this);
    }
    // Spares each call the access check.
    best.trySetAccessible();
    return best;
  }

  private boolean takesArguments(Class<?>[] parameters) {
    boolean fits = parameters.length == arguments.size();
    for (int i = 0; fits && i < parameters.length; i++) {
      Term argument = arguments.get(i);
      fits =
          argument == NULL ? !parameters[i].isPrimitive() : widens(argument.type(), parameters[i]);
    }
    return fits;
  }

  private static boolean isAsSpecific(Executable one, Executable other) {
    for (int i = 0; i < one.getParameterCount(); i++) {
      if (!widens(one.getParameterTypes()[i], other.getParameterTypes()[i])) {
        return false;
      }
    }
    return true;
  }

  private static boolean widens(Class<?> from, Class<?> to) {
    return to.isAssignableFrom(from)
        || (from == int.class && to == long.class)
        || ((from == int.class || from == long.class) && to == double.class);
  }
}
