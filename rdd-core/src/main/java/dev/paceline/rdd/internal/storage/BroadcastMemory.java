package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.util.List;

/** Accounts for broadcasts, which can be neither evicted nor spilled while they are in use. */
public final class BroadcastMemory implements AutoCloseable {
  /** What one broadcast may take of the budget while it is built. The rest keeps tasks going. */
  private static final double MAX_SHARE = 0.7;

  private final Resources resources;
  private final MemoryBudget budget;
  private final Registry<Lease> leases = new Registry<>();

  public BroadcastMemory(Resources resources) {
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

  /** The memory of one broadcast. Thread-safe. */
  public final class Lease implements AutoCloseable {
    private final Footprint footprint = new Footprint(resources);
    private volatile long bytes;
    private boolean closed;

    private Lease() {}

    /** Takes more bytes, or returns false. */
    public boolean tryGrow(long more) {
      // Making room may write files, so it is done without the lock, which the scheduler needs.
      if (bytes + more > MAX_SHARE * budget.limit() || !budget.tryReserve(more)) {
        return false;
      }
      takeOver(more);
      return true;
    }

    /** Replaces the estimates by the size of the finished value. One thread. */
    public void settle(long size) {
      long more = size - bytes;
      if (more > 0) {
        budget.overdraw(more);
        takeOver(more);
      } else {
        footprint.free(-more, List.of());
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
