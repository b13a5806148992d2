package dev.paceline.rdd.internal.memory;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The one account of memory for caches, shuffles and operators.
 *
 * <p>When a request does not fit, caches give way first, then finished shuffle output moves to
 * disk, and only then is the request refused, upon which an operator spills. Nobody ever waits for
 * memory, so sharing it cannot deadlock. Thread-safe.
 */
public final class MemoryBudget {
  private final AtomicLong used = new AtomicLong();
  private final List<Evictable> caches = new CopyOnWriteArrayList<>();
  private final List<Evictable> spillables = new CopyOnWriteArrayList<>();
  private volatile long limit;

  public MemoryBudget(long limit) {
    this.limit = checked(limit);
  }

  public long limit() {
    return limit;
  }

  /** Changes the limit, and evicts what no longer fits. */
  public void setLimit(long limit) {
    this.limit = checked(limit);
    makeRoom(0, null);
  }

  public long used() {
    return used.get();
  }

  /** Takes {@code bytes} if they fit or others can make room for them. */
  public boolean tryReserve(long bytes) {
    return tryReserve(bytes, null);
  }

  /** As {@link #tryReserve(long)}, but asks nothing of {@code spared}. */
  public boolean tryReserve(long bytes, @Nullable Evictable spared) {
    return tryReserveFree(bytes) || (bytes <= limit && makeRoom(bytes, spared));
  }

  /** Takes {@code bytes} only if they fit without any eviction. */
  public boolean tryReserveFree(long bytes) {
    for (long before = used.get(); bytes <= limit - before; before = used.get()) {
      if (used.compareAndSet(before, before + bytes)) {
        return true;
      }
    }
    return false;
  }

  /** Takes {@code bytes} even if they do not fit, so that others make do with less. */
  public void overdraw(long bytes) {
    if (!tryReserve(bytes)) {
      used.addAndGet(bytes);
    }
  }

  public void release(long bytes) {
    used.addAndGet(-bytes);
  }

  /** Adds a holder whose contents can be dropped and fetched again. */
  public void addCache(Evictable cache) {
    caches.add(cache);
  }

  /** Adds a holder that must write its contents out, and so is asked after every cache. */
  public void addSpillable(Evictable spillable) {
    spillables.add(spillable);
  }

  public void remove(Evictable holder) {
    caches.remove(holder);
    spillables.remove(holder);
  }

  private boolean makeRoom(long bytes, @Nullable Evictable spared) {
    for (List<Evictable> holders : List.of(caches, spillables)) {
      for (Evictable holder : holders) {
        // Another thread may take what was just freed, so ask until the holder has no more.
        do {
          if (tryReserveFree(bytes)) {
            return true;
          }
        } while (!holder.equals(spared)
            && holder.evict(Math.max(1, bytes - (limit - used.get()))) > 0);
      }
    }
    return tryReserveFree(bytes);
  }

  private static long checked(long limit) {
    if (limit <= 0) {
      throw new IllegalArgumentException("The memory limit must be positive, but is " + limit);
    }
    return limit;
  }
}
