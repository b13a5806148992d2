package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Gives the current snapshot of a table of files.
 *
 * <p>Each call looks at the attributes of every file. If nothing has changed it returns the same
 * snapshot as before; else it parses the files that are new, unless the column cache has them. The
 * columns that it holds count against the context's memory budget. Thread-safe.
 */
public final class TableLoader implements AutoCloseable {
  private static final int MAX_TABLES = 1024;
  private static final int STATISTICS_SHARES = 4;
  private static final long MIN_STATISTICS_BYTES = 16 << 20;

  /** How often a load starts over when a file changes under it. */
  private static final int ATTEMPTS = 3;

  private final RddContext context;
  private final ColumnMemory memory;
  private final Map<TableDefinition, OpenTable> tables = new LinkedHashMap<>(16, 0.75f, true);
  private long statisticsBytes;

  public TableLoader(RddContext context) {
    this.context = context;
    this.memory = new ColumnMemory(Primitives.memoryBudget(context));
  }

  /** Runs its jobs from the calling thread, so that thread's cancellation or interrupt stops it. */
  public Snapshot load(TableDefinition definition, LoadSettings settings) {
    try {
      return retrying(
          () -> {
            FormatChoice choice = FormatChoice.of(definition);
            return choice.describe(table(definition, choice).load(choice.files(), settings));
          });
    } finally {
      settleAccount();
    }
  }

  /**
   * A table's columns without a long wait. They are exact if the table is small, loaded or cached;
   * else they come from the start of some files, and a load may widen them.
   */
  public Schema peek(TableDefinition definition, LoadSettings settings) {
    try {
      return retrying(
          () -> {
            FormatChoice choice = FormatChoice.of(definition);
            return table(definition, choice).peek(choice.files(), settings);
          });
    } finally {
      settleAccount();
    }
  }

  /** Where other kinds of table keep their columns too, so that one policy decides among all. */
  public ColumnMemory memory() {
    return memory;
  }

  /** The room that each loaded table takes. */
  public List<TableUsage> usage() {
    List<OpenTable> all;
    synchronized (this) {
      all = List.copyOf(tables.values());
    }
    return all.stream().flatMap(table -> table.usage().stream()).toList();
  }

  /** Frees what is held in memory for a table. The column cache keeps its entries. */
  public synchronized void forget(TableDefinition definition) {
    OpenTable table = tables.remove(definition.identity());
    if (table != null) {
      table.release();
      settleAccount();
    }
  }

  /** Forgets the tables that were used longest ago while the statistics of all take too much. */
  private synchronized void settleAccount() {
    MemoryBudget budget = Primitives.memoryBudget(context);
    long allowance = Math.max(MIN_STATISTICS_BYTES, budget.limit() / STATISTICS_SHARES);
    long bytes = 0;
    for (OpenTable table : tables.values()) {
      bytes += table.heapBytes();
    }
    for (Iterator<OpenTable> oldest = tables.values().iterator();
        bytes > allowance && tables.size() > 1; ) {
      OpenTable table = oldest.next();
      oldest.remove();
      table.release();
      bytes -= table.heapBytes();
    }
    budget.setAside(bytes - statisticsBytes);
    statisticsBytes = bytes;
  }

  private synchronized OpenTable table(TableDefinition definition, FormatChoice choice) {
    TableFormat format = choice.format();
    OpenTable table = tables.get(definition.identity());
    if (table == null || !table.formatName().equals(choice.name())) {
      forget(definition);
      table =
          format == null
              ? new FileTable(context, definition, choice, memory.newArea())
              : new TypedTable(context, definition, format, choice.options(), memory.newArea());
      tables.put(definition.identity(), table);
    }
    if (tables.size() > MAX_TABLES) {
      forget(tables.keySet().iterator().next());
    }
    return table;
  }

  private static <T> T retrying(Supplier<T> load) {
    for (int attempt = 1; ; attempt++) {
      try {
        return load.get();
      } catch (FileChangedException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    tables.clear();
    settleAccount();
    memory.close();
  }
}
