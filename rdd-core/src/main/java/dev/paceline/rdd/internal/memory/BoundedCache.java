package dev.paceline.rdd.internal.memory;

import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps things that are small but slow to make, such as plans and compiled classes.
 *
 * <p>Its entries are {@linkplain MemoryBudget#setAside set aside} from the budget, so a query that
 * spills does not cost the others their compiled code. In return it takes at most a sixteenth of
 * the limit, beyond which the least recently used entries go. Thread-safe.
 */
public final class BoundedCache<K, V> {
  private static final int SHARES = 16;
  private static final long MIN_CAPACITY = 4 << 20;
  private static final long MAX_CAPACITY = 32 << 20;

  private record Weighed<V>(V value, long bytes) {}

  private final LongSupplier limit;
  private final LongConsumer account;
  private Map<K, Weighed<V>> entries = newEntries();
  private @Nullable WeakReference<Map<K, Weighed<V>>> abandoned;
  private long bytes;

  private BoundedCache(LongSupplier limit, LongConsumer account) {
    this.limit = limit;
    this.account = account;
  }

  /** Makes a cache for one context. */
  public static <K, V> BoundedCache<K, V> within(MemoryBudget budget) {
    return new BoundedCache<>(budget::limit, budget::setAside);
  }

  /** Makes a cache for a static field, which keeps nothing alive once all contexts are closed. */
  public static <K, V> BoundedCache<K, V> forJvm() {
    BoundedCache<K, V> cache = new BoundedCache<>(HeapShare::defaultLimit, HeapShare::setAside);
    HeapShare.add(cache);
    return cache;
  }

  public synchronized @Nullable V get(K key) {
    reclaim();
    Weighed<V> found = entries.get(key);
    return found == null ? null : found.value();
  }

  /** Keeps a value that, with its key, takes about {@code weight} bytes. */
  public synchronized void put(K key, V value, long weight) {
    remove(key);
    long capacity = Math.max(MIN_CAPACITY, Math.min(MAX_CAPACITY, limit.getAsLong() / SHARES));
    if (weight > capacity) {
      return;
    }
    while (bytes + weight > capacity) {
      remove(entries.keySet().iterator().next());
    }
    entries.put(key, new Weighed<>(value, weight));
    count(weight);
  }

  public synchronized void remove(K key) {
    reclaim();
    Weighed<V> removed = entries.remove(key);
    if (removed != null) {
      count(-removed.bytes());
    }
  }

  public synchronized void clear() {
    abandoned = null;
    entries = newEntries();
    count(-bytes);
  }

  /**
   * Leaves the entries to the collector. Until it takes them they serve the next context, which
   * spares a program that opens a connection for each query from compiling everything each time.
   */
  synchronized void letGo() {
    Map<K, Weighed<V>> held = entries;
    if (!held.isEmpty()) {
      clear();
      abandoned = new WeakReference<>(held);
    }
  }

  private void reclaim() {
    Map<K, Weighed<V>> left = abandoned == null ? null : abandoned.get();
    abandoned = null;
    if (left != null) {
      entries = left;
      count(left.values().stream().mapToLong(Weighed::bytes).sum());
    }
  }

  private void count(long change) {
    bytes += change;
    account.accept(change);
  }

  private static <K, E> Map<K, E> newEntries() {
    return new LinkedHashMap<>(64, 0.75f, true);
  }
}
