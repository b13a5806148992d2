package dev.paceline.rdd.internal.memory;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The part of the heap that all contexts of this JVM take together: half of it, or the largest of
 * their limits if that is more. Without it, three engines would each count on the same half.
 * Thread-safe.
 */
final class HeapShare {
  private static final long HALF_THE_HEAP = Runtime.getRuntime().maxMemory() / 2;

  /** Weak, so that a context that was never closed stops counting once it is collected. */
  private static final List<WeakReference<MemoryBudget>> MEMBERS = new CopyOnWriteArrayList<>();

  private static final List<BoundedCache<?, ?>> CACHES = new CopyOnWriteArrayList<>();
  private static final AtomicLong SET_ASIDE = new AtomicLong();

  private HeapShare() {}

  static long defaultLimit() {
    return HALF_THE_HEAP;
  }

  static synchronized void join(MemoryBudget budget) {
    MEMBERS.removeIf(member -> member.refersTo(null));
    MEMBERS.add(new WeakReference<>(budget));
  }

  static synchronized void leave(MemoryBudget budget) {
    MEMBERS.removeIf(member -> member.refersTo(null) || member.refersTo(budget));
    if (MEMBERS.isEmpty()) {
      CACHES.forEach(BoundedCache::letGo);
      RecordLinkage.displaceOurs();
    }
  }

  /** Adds a cache that serves all contexts, and lets go of its entries when the last closes. */
  static void add(BoundedCache<?, ?> cache) {
    CACHES.add(cache);
  }

  static void setAside(long change) {
    SET_ASIDE.addAndGet(change);
  }

  static long free() {
    long limit = HALF_THE_HEAP;
    long taken = SET_ASIDE.get();
    for (WeakReference<MemoryBudget> member : MEMBERS) {
      MemoryBudget budget = member.get();
      if (budget != null) {
        limit = Math.max(limit, budget.limit());
        taken += budget.taken();
      }
    }
    return limit - taken;
  }

  static List<MemoryBudget> members() {
    return MEMBERS.stream().map(WeakReference::get).filter(Objects::nonNull).toList();
  }
}
