package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Cuts the chunks that can hold a wanted row into equal shares, one for each task. */
final class ScanLowering {
  /** Runs of equal keys are kept whole only where they are short enough not to upset the shares. */
  private static final int MAX_AVERAGE_RUN = 1024;

  private ScanLowering() {}

  static Flow lower(Lowering lowering, Scan scan, Expression condition, List<KeyFilter> filters) {
    List<Chunk> all = scan.table().chunks();
    List<Chunk> chunks =
        all.stream()
            .filter(
                chunk ->
                    chunk.rowCount() > 0 && ChunkPruning.mayHold(chunk, scan.columns(), condition))
            .toList();
    long rows = chunks.stream().mapToLong(Chunk::rowCount).sum();
    ExecutionSettings settings = lowering.settings();
    int tasks =
        (int) Math.max(1, Math.min(settings.partitions(), rows / settings.minRowsPerTask()));
    int ordered = tasks == 1 ? -1 : orderedColumn(scan);

    List<ScanSplit> splits = new ArrayList<>();
    for (int task = 0; task < tasks; task++) {
      splits.add(
          new ScanSplit(
              chunks, scan.columns(), rows * task / tasks, rows * (task + 1) / tasks, ordered));
    }
    Rdd<ScanSplit> rdd =
        Primitives.source(
            lowering.context(),
            "chunks of " + scan.tableName(),
            splits,
            (task, split) -> List.of(split).iterator());
    Schema schema = scan.schema();
    Outline outline =
        Outline.of(
            () ->
                String.format(
                    Locale.ROOT,
                    "Scan %s [%s]: %,d rows in %d of %d chunks, %d %s",
                    scan.tableName(),
                    new SqlText(scan.table().schema()).columns(scan.columns()),
                    rows,
                    chunks.size(),
                    all.size(),
                    tasks,
                    tasks == 1 ? "partition" : "partitions"));
    Placement placement = new Placement(tasks, ordered < 0 ? List.of() : List.of(ordered), false);
    Flow flow =
        Flow.from(
            "scan " + scan.tableName(),
            Inlet.of(rdd, (task, split) -> split.next().open()),
            schema,
            placement,
            outline);
    return KeyFilter.apply(flow, condition, filters);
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
