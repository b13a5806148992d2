package dev.paceline.plan.internal.spill;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.LongAccumulator;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The memory and the spill file of one operator in one task. Both end with the task at the latest.
 *
 * <p>An operator never waits for memory. It asks through a {@link Claim}, and spills if refused.
 */
public final class Workspace {
  /** What a claim gets even from a full budget, so that an operator always makes progress. */
  public static final long ALWAYS_GRANTED_BYTES = 1 << 20;

  private static final int ALLOWANCES_PER_CEILING = 16;
  private static final int PAGES_PER_CEILING = 128;
  private static final int MIN_PAGE_BYTES = 32 << 10;
  private static final int MAX_PAGE_BYTES = 256 << 10;

  private final Owner owner;
  private final Task task;
  private final Reservation reservation;
  private long claimed;
  private @Nullable ScratchFile file;

  /**
   * An operator of a plan.
   *
   * @param name what an error calls it, such as "the sort"
   * @param spilled counts the bytes that all its tasks write, if the plan is metered
   */
  public record Owner(String name, @Nullable LongAccumulator spilled) implements Serializable {
    public Workspace open(TaskContext task) {
      return new Workspace(this, (Task) task);
    }

    /** What EXPLAIN ANALYZE adds to the operator's line. */
    public String note() {
      return spilled == null || spilled.sum() == 0
          ? ""
          : String.format(Locale.ROOT, " (spilled %,d bytes)", spilled.sum());
    }
  }

  /** A batch in the spill file. Reading it checks its checksum. */
  public static final class Page {
    private final ElementChunk chunk;

    private Page(ElementChunk chunk) {
      this.chunk = chunk;
    }

    public Batch read() {
      return (Batch) requireNonNull(chunk.elements(BatchCodec.COMPRESSED)[0]);
    }
  }

  private Workspace(Owner owner, Task task) {
    this.owner = owner;
    this.task = task;
    reservation = task.newReservation();
  }

  public void checkCancelled() {
    task.checkCancelled();
  }

  public Claim newClaim() {
    return new Claim();
  }

  /** The heap that a page should take, such that dozens can be in memory at once. */
  public int pageBytes() {
    long share = reservation.ceiling() / PAGES_PER_CEILING;
    return (int) Math.max(MIN_PAGE_BYTES, Math.min(MAX_PAGE_BYTES, share));
  }

  /** Writes one or more batches as one page. */
  public Page write(List<Batch> batches) {
    checkCancelled();
    if (file == null) {
      file = task.newSpillFile(owner.name);
    }
    ElementChunk chunk =
        file.append(new ElementChunk.Live(batches.toArray(), 0), BatchCodec.COMPRESSED);
    if (owner.spilled != null) {
      owner.spilled.add(chunk.diskBytes());
    }
    return new Page(chunk);
  }

  /** Small claims need not ask. Once rows are on disk, cutting them finer would gain nothing. */
  private long allowance() {
    return file != null
        ? ALWAYS_GRANTED_BYTES
        : Math.min(ALWAYS_GRANTED_BYTES, reservation.ceiling() / ALLOWANCES_PER_CEILING);
  }

  /** The memory of one of the operator's structures. All of them share the operator's ceiling. */
  public final class Claim implements AutoCloseable {
    private long bytes;

    private Claim() {}

    /** Takes the given size, or returns false and stays as it is. */
    public boolean tryResize(long size) {
      if (size > bytes && !reservation.growTo(claimed - bytes + size) && size > allowance()) {
        return false;
      }
      set(size);
      return true;
    }

    /** Accounts for what is in memory already and will not grow, as far as the budget goes. */
    public void settle(long size) {
      reservation.insistOn(claimed - bytes + size);
      set(size);
    }

    /**
     * Takes the given size for something that cannot be spilled, or fails the query.
     *
     * @param what that something, such as "one group"
     */
    public void require(long size, String what) {
      boolean granted = reservation.insistOn(claimed - bytes + size);
      if (!granted && size > Math.max(ALWAYS_GRANTED_BYTES, reservation.ceiling())) {
        throw new QueryException(
            ErrorCode.OUT_OF_MEMORY,
            String.format(
                Locale.ROOT,
                "There is not enough memory for %s: %s needs at least %,d MiB and cannot be"
                    + " spilled. Raise memory_limit.",
                owner.name,
                what,
                size >> 20));
      }
      set(size);
    }

    /** The same rows, at whose end the claim is closed and what they hold is let go. */
    public RowSource closedAfter(RowSource rows) {
      RowSource end =
          () -> {
            close();
            return null;
          };
      Deque<RowSource> parts = new ArrayDeque<>(List.of(rows, end));
      return RowSource.concat(parts::poll);
    }

    /** Releases everything. The claim may grow again afterwards. */
    @Override
    public void close() {
      set(0);
    }

    private void set(long size) {
      claimed += size - bytes;
      if (size < bytes) {
        reservation.shrinkTo(claimed);
      }
      bytes = size;
    }
  }
}
