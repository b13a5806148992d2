package dev.paceline.rdd.internal.memory;

/** Holds memory from a {@link MemoryBudget} that it can give back on demand. */
@FunctionalInterface
public interface Evictable {
  /**
   * Tries to free {@code bytes}, releases what it freed to the budget, and returns that amount.
   * Called by whichever thread is short of memory, so an implementation must not call {@link
   * MemoryBudget#tryReserve} while it holds a lock that this method takes.
   */
  long evict(long bytes);
}
