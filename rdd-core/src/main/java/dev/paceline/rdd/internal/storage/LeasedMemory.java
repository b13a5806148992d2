package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.util.List;

/** Accounts for broadcasts and waiting results, which can be neither evicted nor spilled. */
public final class LeasedMemory implements AutoCloseable {
  /** What one broadcast may take of the budget while it is built. The rest keeps tasks going. */
  private static final double MAX_SHARE = 0.7;

  /** A small broadcast is granted from a full budget too, as moving the other side costs more. */
  private static final long MAX_ALLOWANCE = 1 << 20;

  private static final int ALLOWANCES_PER_LIMIT = 64;

  private final Resources resources;
  private final MemoryBudget budget;
  private final Registry<Lease> leases = new Registry<>();

  public LeasedMemory(Resources resources) {
    this.resources = resources;
    this.budget = resources.budget();
  }

  /** Returns an empty lease, which ends when it is closed or unreachable. */
  public Lease newLease() {
    return new Lease();
  }

  /** Frees what unreachable leases held, and returns whether there were any. */
  public boolean sweep() {
    return leases.sweep();
  }

  @Override
  public void close() {
    leases.freeAll();
  }

  /** The memory of one broadcast, or of one partition's results. Thread-safe. */
  public final class Lease implements AutoCloseable {
    private final Footprint footprint = new Footprint(resources);
    private volatile long bytes;
    private boolean closed;

    private Lease() {}

    /** Takes more bytes, or returns false. */
    public boolean tryGrow(long more) {
      if (bytes + more <= Math.min(MAX_ALLOWANCE, budget.limit() / ALLOWANCES_PER_LIMIT)) {
        overdraw(more);
        return true;
      }
      // Making room may write files, so it is done without the lock, which the scheduler needs.
      if (bytes + more > MAX_SHARE * budget.limit() || !budget.tryReserve(more)) {
        return false;
      }
      takeOver(more);
      return true;
    }

    /** Takes more bytes in any case, and returns whether they fitted. */
    public boolean overdraw(long more) {
      boolean fitted = budget.overdraw(more);
      takeOver(more);
      return fitted;
    }

    public synchronized void shrink(long fewer) {
      footprint.free(fewer, List.of());
      bytes -= fewer;
    }

    /** Replaces the estimates by the size of the finished value. One thread. */
    public void settle(long size) {
      long more = size - bytes;
      if (more > 0) {
        overdraw(more);
      } else {
        shrink(-more);
      }
    }

    private synchronized void takeOver(long more) {
      if (closed) {
        budget.release(more);
      } else {
        leases.add(this, footprint);
        footprint.add(more, List.of());
        bytes += more;
      }
    }

    @Override
    public synchronized void close() {
      closed = true;
      footprint.freeAll();
      leases.remove(footprint);
    }
  }
}
