package dev.paceline.rdd.internal.memory;

import java.util.function.LongPredicate;

/** One owner's growing share of a budget, taken in steps so that asking is cheap. One thread. */
public final class Reservation implements AutoCloseable {
  private static final long MAX_STEP = 1 << 20;

  private final MemoryBudget budget;
  private final long ceiling;
  private final LongPredicate reserve;
  private long held;

  /** Creates a share that never grows past {@code ceiling}, which leaves room for other tasks. */
  public Reservation(MemoryBudget budget, long ceiling) {
    this(budget, ceiling, budget::tryReserve);
  }

  /** Creates a share that takes its bytes from the budget through {@code reserve}. */
  public Reservation(MemoryBudget budget, long ceiling, LongPredicate reserve) {
    this.budget = budget;
    this.ceiling = ceiling;
    this.reserve = reserve;
  }

  /** Grows to at least {@code total} bytes, or returns false and stays as it is. */
  public boolean growTo(long total) {
    if (total <= held) {
      return true;
    }
    if (total > ceiling) {
      return false;
    }
    long generous = total + Math.min(Math.min(MAX_STEP, total / 4), ceiling - total);
    if (budget.tryReserveFree(generous - held)) {
      held = generous;
    } else if (reserve.test(total - held)) {
      held = total;
    }
    return total <= held;
  }

  /** Ends the share but leaves {@code bytes} of it reserved, for the caller to release. */
  public void handOver(long bytes) {
    held -= bytes;
    close();
  }

  /** Releases everything. The share may grow again afterwards. */
  @Override
  public void close() {
    budget.release(held);
    held = 0;
  }
}
