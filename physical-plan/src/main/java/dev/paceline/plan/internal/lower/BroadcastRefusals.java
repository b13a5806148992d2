package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.operator.JoinBuild;
import dev.paceline.plan.internal.spill.BatchMeter;
import dev.paceline.plan.internal.spill.HeldRows;
import dev.paceline.rdd.internal.lineage.Sizing;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;

/**
 * The joins of one execution whose build sides have turned out too large to broadcast. The task
 * that finds that out fails its job, and the plan is lowered again with that join partitioned.
 */
final class BroadcastRefusals {
  /** Unique in the process, since a table may be the RDD of another query. */
  private static final AtomicLong IDS = new AtomicLong();

  private final IdentityHashMap<Join, Long> ids = new IdentityHashMap<>();
  private final Set<Long> refused = new HashSet<>();

  /** Reaches a user only from a query that is read as an RDD, which cannot be lowered again. */
  private static final class TooLarge extends QueryException {
    private final long join;

    TooLarge(long join) {
      super(
          ErrorCode.OUT_OF_MEMORY,
          "There is not enough memory for the hash join: its broadcast side cannot be spilled."
              + " Raise memory_limit, or set broadcast_threshold to 0.");
      this.join = join;
    }
  }

  private record TableSizing(long join, long workBytesPerRow) implements Sizing<Batch> {
    @Override
    public ToLongFunction<Batch> newMeter() {
      BatchMeter meter = new BatchMeter();
      return batch -> HeldRows.peakBytes(meter.add(batch), batch.rowCount(), workBytesPerRow);
    }

    @Override
    public RuntimeException refusal() {
      return new TooLarge(join);
    }
  }

  boolean contains(Join join) {
    return refused.contains(ids.get(join));
  }

  Sizing<Batch> sizing(Join join, JoinBuild recipe) {
    return new TableSizing(
        ids.computeIfAbsent(join, unused -> IDS.incrementAndGet()), recipe.workBytesPerRow());
  }

  /** Notes the join behind a failure, and returns whether that is news. */
  boolean learnFrom(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof TooLarge refusal) {
        boolean ours = ids.values().stream().anyMatch(id -> id == refusal.join);
        return ours && refused.add(refusal.join);
      }
    }
    return false;
  }
}
