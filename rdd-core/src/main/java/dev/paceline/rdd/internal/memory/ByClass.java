package dev.paceline.rdd.internal.memory;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Remembers a value for each class, without keeping a class loader alive. Thread-safe.
 *
 * <p>A {@link ClassValue} alone would hang our objects on the JDK's classes, and a server could
 * then never unload the application that brought us.
 */
public final class ByClass<V> {
  private final Function<Class<?>, V> compute;
  private final Map<Class<?>, V> outlivingUs = new ConcurrentHashMap<>();
  private final ClassValue<V> others =
      new ClassValue<>() {
        @Override
        protected V computeValue(Class<?> type) {
          return compute.apply(type);
        }
      };

  public ByClass(Function<Class<?>, V> compute) {
    this.compute = compute;
  }

  public V get(Class<?> type) {
    V known = outlivingUs.get(type);
    if (known != null) {
      return known;
    }
    return outlivesUs(type) ? outlivingUs.computeIfAbsent(type, compute) : others.get(type);
  }

  private static boolean outlivesUs(Class<?> type) {
    ClassLoader loader = ByClass.class.getClassLoader();
    while (loader != null && loader != type.getClassLoader()) {
      loader = loader.getParent();
    }
    return loader == type.getClassLoader();
  }
}
