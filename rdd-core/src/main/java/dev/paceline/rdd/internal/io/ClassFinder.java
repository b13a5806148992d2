package dev.paceline.rdd.internal.io;

import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the classes that serialized data names. It remembers those that were written, because a
 * user's class may come from a loader that we cannot see, as in JShell or a single-file program.
 * Thread-safe.
 */
final class ClassFinder {
  private final Map<String, Class<?>> known = new ConcurrentHashMap<>();
  private final Set<ClassLoader> loaders = ConcurrentHashMap.newKeySet();

  void remember(Class<?> type) {
    if (known.put(type.getName(), type) == null && type.getClassLoader() != null) {
      loaders.add(type.getClassLoader());
    }
  }

  @Nullable Class<?> find(String name) {
    Class<?> type = known.get(name);
    if (type == null) {
      type = load(name, Thread.currentThread().getContextClassLoader());
    }
    for (Iterator<ClassLoader> rest = loaders.iterator(); type == null && rest.hasNext(); ) {
      type = load(name, rest.next());
    }
    return type;
  }

  private static @Nullable Class<?> load(String name, @Nullable ClassLoader loader) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      return null;
    }
  }
}
