package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.node.Recursion;
import dev.paceline.plan.internal.operator.FirstOccurrences;
import dev.paceline.plan.internal.spill.BatchMeter;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.memory.Reservation;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rounds of a {@link Recursion}, each as a job of its own, before the job that reads their
 * rows starts. The rows are kept in the process that runs the query, and must fit in its budget:
 * spilling them would only let a recursion without an end fill the disk.
 */
final class RecursionLowering {
  /** A recursion that is still adding rows by then almost surely has no end. */
  static final int MAX_ROUNDS = 1_000_000;

  private static final int BUFFERED_BATCHES = 64;

  private final Lowering lowering;
  private final Recursion recursion;
  private final Reservation memory;
  private final BatchMeter meter = new BatchMeter();
  private long rowBytes;

  /** The rows so far of a UNION without ALL. */
  private @Nullable FirstOccurrences seen;

  /** Empty until the rounds have run. */
  private final List<Batch> result = new ArrayList<>();

  /** One task's part of some batches, which is cut only when the task runs. */
  private record Share(List<Batch> all, int index, int count) implements Serializable {
    Iterator<Batch> batches() {
      long size = all.size();
      return all.subList((int) (size * index / count), (int) (size * (index + 1) / count))
          .iterator();
    }
  }

  private RecursionLowering(Lowering lowering, Recursion recursion) {
    this.lowering = lowering;
    this.recursion = recursion;
    MemoryBudget budget = Primitives.memoryBudget(lowering.context());
    memory = new Reservation(budget, budget::limit, budget::tryReserve);
  }

  static Flow lower(Lowering lowering, Recursion recursion) {
    RecursionLowering rounds = new RecursionLowering(lowering, recursion);
    Flow seed = lowering.lower(recursion.seed());
    Flow firstStep = rounds.round(List.of()).lower(recursion.step());
    lowering.runFirst(
        () -> {
          try {
            rounds.run(seed);
          } finally {
            lowering.runLast(rounds.memory::close);
          }
        });
    String line =
        "Recursive union%s %s"
            .formatted(recursion.distinct() ? "" : " all", recursion.working().name());
    return rounds
        .read(rounds.result, lowering.settings().partitions())
        .shownAs(Outline.of(() -> line, seed.outline(), firstStep.outline()));
  }

  private Lowering round(List<Batch> added) {
    long tasks = rowCount(added) / lowering.settings().minRowsPerTask();
    int partitions = (int) Math.max(1, Math.min(lowering.settings().partitions(), tasks));
    return lowering.forRound(recursion.working(), read(added, partitions));
  }

  private Flow read(List<Batch> batches, int partitions) {
    String name = recursion.working().name();
    Rdd<Batch> rdd =
        Primitives.source(
            lowering.context(),
            "rows of " + name,
            IntStream.range(0, partitions)
                .mapToObj(i -> new Share(batches, i, partitions))
                .toList(),
            (task, share) -> share.batches());
    return Flow.from(
        "read",
        rdd,
        recursion.schema(),
        Placement.unknown(partitions),
        Outline.of(() -> "Last round of " + name));
  }

  private void run(Flow seed) {
    List<DataType> types = recursion.schema().types();
    if (recursion.distinct()) {
      seen = new FirstOccurrences(IntStream.range(0, types.size()).boxed().toList(), types);
    }
    Deque<Batch> all = new ArrayDeque<>();
    List<Batch> added = collect(seed);
    long rows = 0;
    for (int round = 0; !added.isEmpty(); round++) {
      all.addAll(added);
      rows += rowCount(added);
      if (rows >= recursion.enoughRows()) {
        break;
      }
      if (round == MAX_ROUNDS) {
        throw endless(
            ErrorCode.LIMIT_EXCEEDED,
            String.format(Locale.ROOT, "still adds rows after %,d rounds", MAX_ROUNDS));
      }
      added = runStep(added);
    }
    Batches.coalesce(Batches.until(all::poll), types, Rows.MAX_COUNT).forEachRemaining(result::add);
    seen = null;
    memory.shrinkTo(result.stream().mapToLong(new BatchMeter()::add).sum());
  }

  private List<Batch> runStep(List<Batch> added) {
    Lowering round = round(added);
    Flow step = round.lower(recursion.step());
    try {
      round.prepare();
      return collect(step);
    } finally {
      round.release();
    }
  }

  /** The new rows of a flow, which are counted as they come, since one round may be too many. */
  private List<Batch> collect(Flow flow) {
    List<Batch> added = new ArrayList<>();
    try (ResultStream<Batch> batches = Primitives.stream(flow.toRdd(), BUFFERED_BATCHES)) {
      RowSource rows = RowSource.of(batches);
      (seen == null ? rows : rows.map(seen::keep))
          .forEach(
              vector -> {
                Batch batch = vector.materialize();
                added.add(batch);
                rowBytes += meter.add(batch);
                long total = rowBytes + (seen == null ? 0 : 2 * seen.sizeInBytes());
                if (!memory.growTo(total) && total > Workspace.ALWAYS_GRANTED_BYTES) {
                  throw endless(ErrorCode.OUT_OF_MEMORY, "has more rows than fit in memory_limit");
                }
              });
    }
    return added;
  }

  private static long rowCount(List<Batch> batches) {
    return batches.stream().mapToLong(Batch::rowCount).sum();
  }

  private QueryException endless(ErrorCode code, String symptom) {
    return new QueryException(
        code,
        "The recursive query \"%s\" %s. Add a condition that ends it, or use UNION without ALL if its rows repeat."
            .formatted(recursion.working().name(), symptom));
  }
}
