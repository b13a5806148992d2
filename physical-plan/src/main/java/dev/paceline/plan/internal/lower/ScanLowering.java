package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.LiveRows;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.hash.StoredRange;
import dev.paceline.plan.internal.node.Buckets;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.task.TaskContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Cuts the chunks that can hold a wanted row into equal shares, one for each task. */
final class ScanLowering {
  /** Runs of equal keys are kept whole only where they are short enough not to upset the shares. */
  private static final int MAX_AVERAGE_RUN = 1024;

  private ScanLowering() {}

  static Flow lower(Lowering lowering, Scan scan, Expression condition, List<KeyFilter> filters) {
    if (scan.buckets().flatMap(Buckets::persisted).isPresent()) {
      return KeyFilter.apply(ofPersisted(scan, scan.buckets().get()), condition, filters);
    }
    LiveRows live = scan.table().live();
    if (live != null) {
      return LiveScanLowering.lower(lowering, scan, live, condition, filters);
    }
    Function<List<Chunk>, ChunkSelection> pruned =
        chunks ->
            new ChunkSelection(
                scan.table().chunks(),
                chunks.stream()
                    .filter(
                        chunk ->
                            chunk.rowCount() > 0
                                && ChunkPruning.mayHold(chunk, scan.columns(), condition))
                    .toList());
    ChunkSelection chunks = pruned.apply(scan.table().chunks());
    long rows = chunks.rowCount();

    List<ScanSplit> splits = new ArrayList<>();
    Placement placement;
    if (scan.buckets().isPresent()) {
      Buckets buckets = scan.buckets().get();
      buckets.chunks().stream()
          .map(pruned)
          .forEach(bucket -> splits.add(new ScanSplit(bucket, scan.columns(), 0, 1, -1)));
      placement = Placement.hashed(splits.size(), buckets.keys()).remap(scan.columns()::indexOf);
    } else {
      ExecutionSettings settings = lowering.settings();
      int tasks =
          (int) Math.max(1, Math.min(settings.partitions(), rows / settings.minRowsPerTask()));
      int ordered = orderedColumn(scan);
      for (int task = 0; task < tasks; task++) {
        splits.add(new ScanSplit(chunks, scan.columns(), task, tasks, ordered));
      }
      placement =
          ordered < 0
              ? Placement.unknown(tasks)
              : new Placement(tasks, List.of(ordered), Placement.Kind.RUNS);
    }

    Rdd<ScanSplit> rdd =
        Primitives.source(
            lowering.context(),
            "chunks of " + scan.tableName(),
            splits,
            (task, split) -> List.of(split).iterator());
    Outline outline = Outline.of(() -> describe(scan, chunks, splits.size()));
    Schema schema = scan.schema();
    TopScan top = lowering.topScans().remove(scan);
    Flow flow =
        Flow.from(
            "scan " + scan.tableName(),
            Inlet.of(rdd, (task, split) -> narrowed(task, split.next(), schema, filters).open(top)),
            schema,
            top == null ? placement : placement.unordered(),
            outline);
    return KeyFilter.apply(
        flow.reading(filters.stream().map(KeyFilter::table).toList()), condition, filters);
  }

  private static Flow ofPersisted(Scan scan, Buckets buckets) {
    TableData table = scan.table();
    ChunkSelection all = new ChunkSelection(table.chunks(), table.chunks());
    return Flow.from(
            "scan " + scan.tableName(),
            buckets.persisted().orElseThrow(),
            table.schema(),
            Placement.hashed(buckets.count(), buckets.keys()),
            Outline.of(() -> describe(scan, all, buckets.count())))
        .select(scan.columns());
  }

  /** Leaves out the chunks that the broadcast tables, which are known only now, rule out. */
  private static ScanSplit narrowed(
      TaskContext task, ScanSplit whole, Schema schema, List<KeyFilter> filters) {
    ScanSplit split = whole;
    for (KeyFilter filter : filters) {
      StoredRange range = filter.table().value(task).range(filter.test());
      int column = whole.columns().get(filter.column());
      DataType type = schema.type(filter.column());
      if (!range.equals(StoredRange.ALL)) {
        split = split.keeping(chunk -> ChunkPruning.mayHold(chunk, column, type, range));
      }
    }
    return split;
  }

  private static String describe(Scan scan, ChunkSelection chunks, int partitions) {
    ExpressionText sql = new ExpressionText(scan.table().schema());
    return String.format(
        Locale.ROOT,
        "Scan %s [%s]: %,d rows in %d of %d chunks, %d %s%s",
        scan.tableName(),
        sql.columns(scan.columns()),
        chunks.rowCount(),
        chunks.size(),
        scan.table().chunks().size(),
        partitions,
        partitions == 1 ? "partition" : "partitions",
        scan.buckets().map(buckets -> " by hash of " + sql.columns(buckets.keys())).orElse(""));
  }

  /** The first scanned column by which the table is finely ordered, or -1. */
  private static int orderedColumn(Scan scan) {
    TableData table = scan.table();
    for (int i = 0; i < scan.columns().size(); i++) {
      DataType type = table.schema().type(scan.columns().get(i));
      ColumnStatistics statistics = table.statistics().get(scan.columns().get(i));
      if (statistics.ascending()
          && type.storage() == DataType.Storage.INTEGRAL
          && !type.mayExceedLong()
          && statistics.distinctCount() >= table.rowCount() / MAX_AVERAGE_RUN) {
        return i;
      }
    }
    return -1;
  }
}
