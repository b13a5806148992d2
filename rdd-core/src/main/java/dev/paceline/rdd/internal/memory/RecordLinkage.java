package dev.paceline.rdd.internal.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.runtime.ObjectMethods;
import java.util.List;

/**
 * Java 17 remembers, in static method handles, the last record whose {@code equals}, {@code
 * hashCode} or {@code toString} it has linked. If that is ours, our class loader cannot be
 * unloaded.
 */
final class RecordLinkage {
  private RecordLinkage() {}

  /** Has the JDK link those methods for one of its own classes, which takes the place of ours. */
  static void displaceOurs() {
    if (RecordLinkage.class.getClassLoader() == ClassLoader.getSystemClassLoader()) {
      return;
    }
    MethodHandles.Lookup lookup = MethodHandles.publicLookup();
    try {
      MethodHandle component = MethodHandles.identity(String.class);
      for (String method : List.of("equals", "hashCode", "toString")) {
        ObjectMethods.bootstrap(
            lookup, method, MethodHandle.class, String.class, "text", component);
      }
    } catch (Throwable ignored) {
      // A JDK that links records in another way, as later ones do, has nothing to displace.
    }
  }
}
