package dev.paceline.rdd.internal.tools;

import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.memory.ClassShape;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Tells whether a cluster could be sent a function, and if not, which field is in the way. */
public final class ClosureCheck {
  /** How an object was reached. */
  private record Link(Object target, @Nullable Link from, String step) {}

  private ClosureCheck() {}

  /** Returns the serialized closure, or throws and names the path to the culprit. */
  public static byte[] require(
      Object closure, Origin origin, Wire wire, UnaryOperator<Object> replace) {
    try {
      return wire.write(closure, replace);
    } catch (Wire.Refusal e) {
      throw new IllegalArgumentException(
          ("%s could not run on a cluster: %s. It is reached by %s. Copy what the function needs"
                  + " into a local variable, or make it inside mapPartitions.")
              .formatted(origin, e.getMessage(), pathTo(e.culprit(), closure)),
          e);
    } catch (UncheckedIOException e) {
      throw new IllegalArgumentException(
          origin + " could not run on a cluster: " + e.getCause(), e);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private static String pathTo(@Nullable Object culprit, Object closure) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Link> pending = new ArrayDeque<>(List.of(new Link(closure, null, "")));
    for (Link link = pending.poll(); link != null; link = pending.poll()) {
      if (link.target == culprit) {
        return describe(link);
      }
      Link from = link;
      boolean written =
          link.target instanceof Serializable
              || link.target instanceof Optional<?>
              || link.target instanceof Record;
      if (written && seen.add(link.target)) {
        forEachChild(
            link.target,
            (step, child) -> {
              if (child != null) {
                pending.add(new Link(child, from, step));
              }
            });
      }
    }
    return "a class's own writeObject or writeReplace";
  }

  private static void forEachChild(Object owner, BiConsumer<String, @Nullable Object> visit) {
    Class<?> type = owner.getClass();
    // The API's own wrappers around the user's function are no part of the user's path.
    boolean ours = Origin.isOurs(type);
    int captured = 0;
    for (Field field : ClassShape.instanceFields(type)) {
      if (!Modifier.isTransient(field.getModifiers()) && field.trySetAccessible()) {
        String step =
            type.isHidden()
                ? "captured value " + ++captured + " (" + field.getType().getSimpleName() + ")"
                : field.getDeclaringClass().getSimpleName() + "." + field.getName();
        visit.accept(ours ? "" : step, ClassShape.read(field, owner));
      }
    }
    Object contents = owner instanceof Object[] array ? Arrays.asList(array) : owner;
    if (contents instanceof Collection<?> elements) {
      int index = 0;
      for (Object element : elements) {
        visit.accept("element " + index++, element);
      }
    } else if (owner instanceof Map<?, ?> map) {
      map.forEach(
          (key, value) -> {
            visit.accept("a key", key);
            visit.accept("the value of " + key, value);
          });
    } else if (owner instanceof Optional<?> optional) {
      visit.accept("its value", optional.orElse(null));
    }
  }

  private static String describe(Link last) {
    Deque<String> steps = new ArrayDeque<>();
    for (Link link = last; link != null; link = link.from) {
      if (!link.step.isEmpty()) {
        steps.push(link.step);
      }
    }
    steps.push("the argument");
    return String.join(" -> ", steps);
  }
}
