package dev.paceline.rdd.internal.memory;

import java.util.function.LongPredicate;
import java.util.function.LongSupplier;

/** One owner's growing share of a budget, taken in steps so that asking is cheap. One thread. */
public final class Reservation implements AutoCloseable {
  private static final long MAX_STEP = 1 << 20;
  private static final long MIN_ALLOWANCE = 1 << 10;
  private static final long MAX_ALLOWANCE = 1 << 20;
  private static final int ALLOWANCES_PER_CEILING = 16;

  private final MemoryBudget budget;
  private final LongSupplier ceiling;
  private final LongPredicate reserve;
  private final long allowance;
  private long held;

  /**
   * Creates an empty share.
   *
   * @param ceiling how far it may grow at the moment, which leaves room for other tasks
   * @param reserve takes bytes from the budget when they are not simply free
   */
  public Reservation(MemoryBudget budget, LongSupplier ceiling, LongPredicate reserve) {
    this.budget = budget;
    this.ceiling = ceiling;
    this.reserve = reserve;
    this.allowance =
        Math.max(
            MIN_ALLOWANCE, Math.min(MAX_ALLOWANCE, ceiling.getAsLong() / ALLOWANCES_PER_CEILING));
  }

  /**
   * Returns whether an operator may go on with {@code total} bytes rather than spill. A little is
   * allowed without asking, so that a full budget never makes for a spill per element.
   */
  public boolean allows(long total) {
    return total <= allowance || growTo(total);
  }

  /** Grows to at least {@code total} bytes, or returns false and stays as it is. */
  public boolean growTo(long total) {
    if (total <= held) {
      return true;
    }
    long room = ceiling.getAsLong() - total;
    if (room < 0) {
      return false;
    }
    long generous = total + Math.min(Math.min(MAX_STEP, total / 4), room);
    if (budget.tryReserveFree(generous - held) || reserve.test(generous - held)) {
      held = generous;
    } else if (budget.tryReserveFree(total - held)) {
      held = total;
    }
    return total <= held;
  }

  /** Returns how far the share may grow at the moment. */
  public long ceiling() {
    return ceiling.getAsLong();
  }

  /**
   * Grows for an owner that cannot spill. It gets up to its ceiling whatever others hold, so that
   * their luck does not fail it, and beyond that what the budget can spare.
   */
  public boolean insistOn(long total) {
    if (!growTo(total)) {
      if (total <= ceiling()) {
        budget.overdraw(total - held);
      } else if (!reserve.test(total - held)) {
        return false;
      }
      held = total;
    }
    return true;
  }

  /** Releases whatever it holds beyond {@code total} bytes. */
  public void shrinkTo(long total) {
    if (total < held) {
      budget.release(held - total);
      held = total;
    }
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
