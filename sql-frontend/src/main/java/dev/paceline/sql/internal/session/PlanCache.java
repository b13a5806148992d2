package dev.paceline.sql.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.rdd.internal.memory.BoundedCache;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableReference;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * What was worked out for recent queries, for all sessions of an engine and within its memory
 * limit. An entry is used again only after each of its tables has been looked up afresh and found
 * to be the very same snapshot. Thread-safe.
 */
final class PlanCache {
  /** All that a plan depends on besides its query and its tables. */
  record Dialect(
      FunctionRegistry functions, boolean integerDivision, long broadcastThreshold, String user) {}

  /** The parts are plain values that tell the query. */
  private record Key(Class<?> kind, List<Object> parts, Dialect dialect) {}

  private record Entry(Object value, Map<TableReference, FoundTable> tables) {}

  // An entry's size is estimated, since a walk of its objects would lead into its tables' rows.
  private static final long BYTES_PER_ENTRY = 8_000;
  private static final long BYTES_PER_CHARACTER = 60;
  private static final long BYTES_PER_COLUMN = 200;

  /** Soft, as a plan keeps alive the snapshots that it reads. */
  private final BoundedCache<Key, SoftReference<Entry>> entries;

  PlanCache(MemoryBudget budget) {
    entries = BoundedCache.within(budget);
  }

  <T> Optional<T> find(
      Class<T> kind,
      List<Object> parts,
      Dialect dialect,
      Function<TableReference, FoundTable> tables) {
    Key key = new Key(kind, parts, dialect);
    SoftReference<Entry> reference = entries.get(key);
    if (reference == null) {
      return Optional.empty();
    }
    Entry entry = reference.get();
    if (entry != null && isCurrent(entry, tables)) {
      return Optional.of(kind.cast(entry.value()));
    }
    entries.remove(key);
    return Optional.empty();
  }

  private static boolean isCurrent(Entry entry, Function<TableReference, FoundTable> tables) {
    try {
      for (Map.Entry<TableReference, FoundTable> table : entry.tables().entrySet()) {
        if (!table.getValue().isSameAs(tables.apply(table.getKey()))) {
          return false;
        }
      }
      return true;
    } catch (QueryException e) {
      // Planning again says where the query names the table that is gone.
      if (e.code() != ErrorCode.UNKNOWN_TABLE) {
        throw e;
      }
      return false;
    }
  }

  /**
   * Keeps what was made from so many characters of SQL and parameters.
   *
   * @param tables in the order of their first use, so that a view is checked before what it reads
   */
  void put(
      Object value,
      List<Object> parts,
      Dialect dialect,
      Map<TableReference, FoundTable> tables,
      long characters) {
    long bytes = BYTES_PER_ENTRY + BYTES_PER_CHARACTER * characters;
    for (FoundTable table : tables.values()) {
      bytes +=
          table instanceof FoundTable.Rows rows
              ? BYTES_PER_COLUMN * rows.data().schema().size()
              : BYTES_PER_CHARACTER * ((FoundTable.View) table).query().length();
    }
    entries.put(
        new Key(value.getClass(), parts, dialect),
        new SoftReference<>(new Entry(value, new LinkedHashMap<>(tables))),
        bytes);
  }

  void clear() {
    entries.clear();
  }
}
