package dev.paceline.spark.internal.driver;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values by the identity of keys that it does not keep alive. The JDK's weak map goes by equality,
 * which for a table or a user's data means comparing all of it. Not thread-safe.
 */
final class WeakMap<V> {
  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object referent, @Nullable ReferenceQueue<Object> queue) {
      super(referent, queue);
      hash = System.identityHashCode(referent);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object referent = get();
      return other == this
          || (referent != null && other instanceof Key key && key.refersTo(referent));
    }
  }

  private final ReferenceQueue<Object> dead = new ReferenceQueue<>();
  private final Map<Key, V> values = new HashMap<>();

  @Nullable V get(Object key) {
    return values.get(new Key(key, null));
  }

  void put(Object key, V value) {
    while (dead.poll() instanceof Key gone) {
      values.remove(gone);
    }
    values.put(new Key(key, dead), value);
  }
}
