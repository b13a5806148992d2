package dev.paceline.rdd.internal.tools;

import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.memory.ClassShape;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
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
import org.jspecify.annotations.Nullable;

/** Tells whether a cluster could be sent a function, and if not, which field is in the way. */
public final class ClosureCheck {
  /** How an object was reached. */
  private record Link(Object target, @Nullable Link from, String step) {}

  private ClosureCheck() {}

  /** Throws, naming the path to the culprit, unless {@code closure} can be serialized. */
  public static void require(Object closure, Origin origin) {
    Probe probe;
    try {
      probe = new Probe();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try (probe) {
      probe.writeObject(closure);
    } catch (NotSerializableException e) {
      throw new IllegalArgumentException(
          ("%s could not run on a cluster: %s is not serializable. It is reached by %s. Copy what"
                  + " the function needs into a local variable, or make it inside mapPartitions.")
              .formatted(origin, e.getMessage(), pathTo(probe.culprit, closure)),
          e);
    } catch (IOException e) {
      throw new IllegalArgumentException(origin + " could not run on a cluster: " + e, e);
    }
  }

  /** Serializes to nowhere, and keeps the first object that cannot be written. */
  private static final class Probe extends ObjectOutputStream {
    @Nullable Object culprit;

    Probe() throws IOException {
      super(OutputStream.nullOutputStream());
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      if (object instanceof Optional<?> optional) {
        return new Object[] {optional.orElse(null)};
      }
      if (culprit == null && !(object instanceof Serializable)) {
        culprit = object;
      }
      return object;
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
      boolean written = link.target instanceof Serializable || link.target instanceof Optional<?>;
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
