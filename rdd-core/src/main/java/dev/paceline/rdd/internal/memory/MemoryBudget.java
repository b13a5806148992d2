package dev.paceline.rdd.internal.memory;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one account of memory for caches, shuffles and operators.
 *
 * <p>When a request does not fit, caches give way first, then finished shuffle output moves to
 * disk, and only then is the request refused, upon which an operator spills. Nobody ever waits for
 * memory, so sharing it cannot deadlock. Thread-safe.
 */
public final class MemoryBudget implements AutoCloseable {
  /** What is set aside leaves at least three quarters of even a tiny limit for the data. */
  private static final int MAX_ASIDE_SHARE = 4;

  private final AtomicLong used = new AtomicLong();
  private final AtomicLong aside = new AtomicLong();
  private final List<Evictable> caches = new CopyOnWriteArrayList<>();
  private final List<Evictable> spillables = new CopyOnWriteArrayList<>();
  private final boolean sharesHeap;
  private volatile long limit;

  /** Makes a budget that knows of no other. */
  public MemoryBudget(long limit) {
    this(limit, false);
  }

  private MemoryBudget(long limit, boolean sharesHeap) {
    this.limit = checked(limit);
    this.sharesHeap = sharesHeap;
  }

  /** Makes a budget that, until it is closed, shares the heap with the others made so. */
  public static MemoryBudget sharingHeap(long limit) {
    MemoryBudget budget = new MemoryBudget(limit, true);
    HeapShare.join(budget);
    return budget;
  }

  /** Half the heap. The rest is for the host's objects, rows in flight, and the collector. */
  public static long defaultLimit() {
    return HeapShare.defaultLimit();
  }

  public long limit() {
    return limit;
  }

  /** Changes the limit, and evicts what no longer fits. */
  public void setLimit(long limit) {
    this.limit = checked(limit);
    makeRoom(0, null);
  }

  /** Returns the bytes that are reserved, without those that are set aside. */
  public long used() {
    return used.get();
  }

  /** Returns the bytes that can be had with no eviction, or less than zero when overdrawn. */
  public long free() {
    long own = limit - taken();
    return sharesHeap ? Math.min(own, HeapShare.free()) : own;
  }

  long taken() {
    return used.get() + Math.min(aside.get(), limit / MAX_ASIDE_SHARE);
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
    for (long before = used.get(); bytes <= free(); before = used.get()) {
      if (used.compareAndSet(before, before + bytes)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Takes bytes that are in use whether they fit or not, and returns whether they did. While the
   * budget is overdrawn, all other requests are refused.
   */
  public boolean overdraw(long bytes) {
    if (tryReserveFree(bytes) || makeRoom(bytes, null)) {
      return true;
    }
    used.addAndGet(bytes);
    return false;
  }

  public void release(long bytes) {
    used.addAndGet(-bytes);
  }

  /**
   * Adds to or takes from the bytes of plans and statistics, which outlast queries and are never
   * evicted. Whoever calls this keeps them to a small share of the limit.
   */
  public void setAside(long change) {
    aside.addAndGet(change);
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

  /** Returns whether it is other contexts, not the limit, that leave no room for {@code bytes}. */
  public boolean isCrowdedOut(long bytes) {
    return bytes <= limit - taken() && bytes > free();
  }

  private boolean makeRoom(long bytes, @Nullable Evictable spared) {
    return takeFrom(caches, bytes, spared)
        || takeFromOthers(other -> other.caches, bytes)
        || takeFrom(spillables, bytes, spared)
        || takeFromOthers(other -> other.spillables, bytes);
  }

  private boolean takeFromOthers(Function<MemoryBudget, List<Evictable>> holders, long bytes) {
    if (isCrowdedOut(bytes)) {
      for (MemoryBudget other : HeapShare.members()) {
        if (!other.equals(this) && takeFrom(holders.apply(other), bytes, null)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean takeFrom(List<Evictable> holders, long bytes, @Nullable Evictable spared) {
    for (Evictable holder : holders) {
      // Another thread may take what was just freed, so ask until the holder has no more.
      do {
        if (tryReserveFree(bytes)) {
          return true;
        }
      } while (!holder.equals(spared) && holder.evict(Math.max(1, bytes - free())) > 0);
    }
    return tryReserveFree(bytes);
  }

  /** Leaves its part of the heap to other contexts. */
  @Override
  public void close() {
    if (sharesHeap) {
      HeapShare.leave(this);
    }
  }

  private static long checked(long limit) {
    if (limit <= 0) {
      throw new IllegalArgumentException("The memory limit must be positive, but is " + limit);
    }
    return limit;
  }
}
