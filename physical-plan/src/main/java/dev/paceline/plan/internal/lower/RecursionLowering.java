package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.hash.GroupTable;
import dev.paceline.plan.internal.node.Recursion;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rounds of a {@link Recursion}, each as a job of its own, before the job that reads their
 * rows starts. The rows are kept in the process that runs the query.
 */
final class RecursionLowering {
  /** A recursion that is still adding rows by then almost surely has no end. */
  static final int MAX_ROUNDS = 1_000_000;

  private final Lowering lowering;
  private final Recursion recursion;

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
  }

  static Flow lower(Lowering lowering, Recursion recursion) {
    RecursionLowering rounds = new RecursionLowering(lowering, recursion);
    Flow seed = lowering.lower(recursion.seed());
    Flow firstStep = rounds.round(List.of()).lower(recursion.step());
    lowering.runFirst(() -> rounds.run(seed));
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
    GroupTable seen =
        recursion.distinct()
            ? new GroupTable(IntStream.range(0, types.size()).boxed().toList(), types)
            : null;
    MemoryBudget budget = Primitives.memoryBudget(lowering.context());
    List<Batch> all = new ArrayList<>();
    long reserved = 0;
    try {
      List<Batch> added = collect(seed, seen);
      long rows = 0;
      for (int round = 0; !added.isEmpty(); round++) {
        long bytes = added.stream().mapToLong(Batch::sizeInBytes).sum();
        if (!budget.tryReserve(bytes)) {
          throw endless(ErrorCode.OUT_OF_MEMORY, "has more rows than fit in memory_limit");
        }
        reserved += bytes;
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
        added = runStep(added, seen);
      }
      Batches.coalesce(all.iterator(), types, Rows.MAX_COUNT).forEachRemaining(result::add);
    } finally {
      budget.release(reserved);
    }
  }

  private List<Batch> runStep(List<Batch> added, @Nullable GroupTable seen) {
    Lowering round = round(added);
    Flow step = round.lower(recursion.step());
    try {
      round.prepare();
      return collect(step, seen);
    } finally {
      round.persisted().forEach(Rdd::unpersist);
    }
  }

  private static List<Batch> collect(Flow flow, @Nullable GroupTable seen) {
    Rdd<Batch> rdd = flow.toRdd();
    try {
      RowSource rows = RowSource.of(rdd.collect().iterator());
      return Batches.toList((seen == null ? rows : unseen(rows, seen)).batches());
    } finally {
      Primitives.release(rdd);
    }
  }

  private static RowSource unseen(RowSource source, GroupTable seen) {
    RowPicker picker = new RowPicker();
    return source.map(
        rows -> {
          int next = seen.size();
          int[] groups = new int[rows.count()];
          seen.assign(rows, groups);
          int[] positions = new int[rows.count()];
          int count = 0;
          for (int row = 0; row < groups.length; row++) {
            if (groups[row] == next) {
              positions[count++] = row;
              next++;
            }
          }
          return picker.keep(rows, positions, count);
        });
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
