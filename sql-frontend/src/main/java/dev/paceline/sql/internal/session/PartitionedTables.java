package dev.paceline.sql.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.plan.internal.lower.BucketedTable;
import dev.paceline.plan.internal.lower.ExecutionSettings;
import dev.paceline.plan.internal.node.Buckets;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.syntax.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The hash-partitioned copies that CACHE TABLE has made for one session. A copy is made again when
 * its table has changed, so it never gives a stale answer. Thread-safe.
 */
final class PartitionedTables {
  private record Copy(
      List<String> keys, FoundTable.Rows source, FoundTable.Rows rows, long bytes) {}

  private final RddContext context;
  private final Map<String, Copy> copies = new ConcurrentHashMap<>();

  PartitionedTables(RddContext context) {
    this.context = context;
  }

  FoundTable.Rows add(FoundTable.Rows table, List<String> keys, ExecutionSettings settings) {
    remove(table.name());
    TableData data = table.data();
    // A cluster keeps the copy in the storage of its executors.
    long bytes =
        Primitives.isOnCluster(context)
            ? 0
            : (long)
                (data.rowCount()
                    * data.statistics().stream().mapToDouble(ColumnStatistics::bytesPerRow).sum());
    if (!Primitives.memoryBudget(context).tryReserve(bytes)) {
      throw new QueryException(
          ErrorCode.OUT_OF_MEMORY,
          "A partitioned copy of \""
              + table.name()
              + "\" does not fit in memory. Raise memory_limit, or query it as it is.");
    }
    try {
      BucketedTable bucketed =
          BucketedTable.of(
              context, data, keys.stream().map(data.schema().names()::indexOf).toList(), settings);
      FoundTable.Rows rows =
          new FoundTable.Rows(
              table.name(),
              bucketed.table(),
              table.dialect(),
              table.shape(),
              Optional.of(bucketed.buckets()));
      release(copies.put(Names.key(table.name()), new Copy(keys, table, rows, bytes)));
      return rows;
    } catch (RuntimeException e) {
      Primitives.memoryBudget(context).release(bytes);
      throw e;
    }
  }

  /** The partitioned copy of a table as it is now, or the table itself if it is not cached. */
  FoundTable current(FoundTable table, ExecutionSettings settings) {
    Copy copy = copies.get(Names.key(table.name()));
    if (copy == null
        || !(table instanceof FoundTable.Rows rows)
        || !rows.data().schema().names().containsAll(copy.keys())) {
      return table;
    }
    return copy.source().isSameAs(table) ? copy.rows() : add(rows, copy.keys(), settings);
  }

  List<TableUsage> usage() {
    return copies.values().stream()
        .map(
            copy ->
                TableUsage.inMemory(
                    copy.rows().name(),
                    TableUsage.Level.PARTITIONED,
                    copy.rows().data(),
                    copy.bytes()))
        .toList();
  }

  void remove(String table) {
    release(copies.remove(Names.key(table)));
  }

  void clear() {
    copies.keySet().forEach(this::remove);
  }

  private void release(@Nullable Copy copy) {
    if (copy != null) {
      Primitives.memoryBudget(context).release(copy.bytes());
      copy.rows().buckets().flatMap(Buckets::persisted).ifPresent(Rdd::unpersist);
    }
  }
}
