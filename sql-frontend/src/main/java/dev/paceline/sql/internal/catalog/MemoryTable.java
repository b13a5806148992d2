package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.statement.TableShape;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table in memory, under the memory budget. Writers take turns, and a write that fails changes
 * nothing; readers never wait for one.
 */
public final class MemoryTable implements Entry {
  /** Batches below this size are joined as they pile up, so that single INSERTs stay cheap. */
  private static final int SMALL_BATCH_ROWS = 1 << 14;

  private final String name;
  private final TableShape shape;
  private final MemoryBudget budget;
  private final Object writing = new Object();
  private Constraints constraints;

  // Guarded by this.
  private List<Batch> batches = List.of();
  private @Nullable TableData snapshot;
  private long reserved;
  private boolean freed;

  MemoryTable(String name, TableShape shape, MemoryBudget budget) {
    this.name = name;
    this.shape = shape;
    this.budget = budget;
    this.constraints = new Constraints(name, shape);
  }

  @Override
  public String name() {
    return name;
  }

  public TableShape shape() {
    return shape;
  }

  /** The sizes of those entries that are tables in memory. */
  static List<TableUsage> usageOf(Store store) {
    return store.entries().values().stream()
        .filter(MemoryTable.class::isInstance)
        .map(table -> ((MemoryTable) table).usage())
        .toList();
  }

  private synchronized TableUsage usage() {
    return new TableUsage(
        name,
        TableUsage.Level.MEMORY_ONLY,
        rowCount(),
        batches.size(),
        batches.size(),
        reserved,
        0);
  }

  synchronized TableData data() {
    if (snapshot == null) {
      snapshot = MemoryTables.of(shape.schema(), batches);
    }
    return snapshot;
  }

  /**
   * Lets {@code query} read the table and hand back all of its new rows, while no other writer can
   * run. Returns how many fewer rows there are.
   */
  public long rewrite(Consumer<Consumer<Iterator<Batch>>> query) {
    synchronized (writing) {
      long before = rowCount();
      query.accept(this::replace);
      return before - rowCount();
    }
  }

  private void replace(Iterator<Batch> newRows) {
    List<Batch> rows = collect(newRows);
    Constraints fresh = new Constraints(name, shape);
    fresh.admit(rows, () -> publish(rows));
    constraints = fresh;
  }

  private synchronized long rowCount() {
    return batches.stream().mapToLong(Batch::rowCount).sum();
  }

  void append(Iterator<Batch> rows) {
    List<Batch> added = collect(rows);
    synchronized (writing) {
      constraints.admit(added, () -> publish(joined(added)));
    }
  }

  synchronized void free() {
    freed = true;
    budget.release(reserved);
    reserved = 0;
  }

  /**
   * The rows count against the budget while they arrive, so that an endless query fails in time.
   */
  private List<Batch> collect(Iterator<Batch> rows) {
    List<Batch> collected = new ArrayList<>();
    long held = 0;
    try {
      while (rows.hasNext()) {
        Batch batch = rows.next();
        reserve(batch.sizeInBytes());
        held += batch.sizeInBytes();
        collected.add(batch);
      }
      return collected;
    } finally {
      budget.release(held);
    }
  }

  private synchronized List<Batch> joined(List<Batch> added) {
    List<Batch> all = new ArrayList<>(batches);
    for (Batch batch : added) {
      Batch last = batch;
      while (!all.isEmpty()
          && last.rowCount() < SMALL_BATCH_ROWS
          && all.get(all.size() - 1).rowCount() <= last.rowCount()) {
        last = Batch.concat(shape.schema().types(), List.of(all.remove(all.size() - 1), last));
      }
      all.add(last);
    }
    return all;
  }

  private synchronized void publish(List<Batch> rows) {
    if (freed) {
      throw new QueryException(
          ErrorCode.UNKNOWN_TABLE,
          "The table \"" + name + "\" was dropped while it was being written.");
    }
    long bytes = rows.stream().mapToLong(Batch::sizeInBytes).sum();
    if (bytes > reserved) {
      reserve(bytes - reserved);
    } else {
      budget.release(reserved - bytes);
    }
    reserved = bytes;
    batches = rows;
    snapshot = null;
  }

  private void reserve(long bytes) {
    if (!budget.tryReserve(bytes)) {
      throw new QueryException(
          ErrorCode.OUT_OF_MEMORY,
          "The table \""
              + name
              + "\" does not fit in memory. Raise memory_limit, or keep it in a data folder without"
              + " TEMPORARY.");
    }
  }
}
