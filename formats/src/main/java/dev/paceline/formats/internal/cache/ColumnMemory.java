package dev.paceline.formats.internal.cache;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.rdd.internal.memory.Evictable;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The columns that are kept on the heap, for all tables, under the memory budget.
 *
 * <p>The least recently used give way first, to one another and to whoever else needs the memory. A
 * miss costs a read or a parse and never changes an answer. Thread-safe.
 */
public final class ColumnMemory implements Evictable, AutoCloseable {
  /** A column as it is held, which may be in a wider type than it was parsed in. */
  record Held(Column column, DataType type, long bytes) {}

  private record Key(Area area, String chunk, int column) {}

  /** The objects and map entry around a column's arrays. */
  private static final int OVERHEAD_BYTES = 192;

  private static final AtomicLong AREA_IDS = new AtomicLong();

  private final MemoryBudget budget;
  private final Map<Key, Held> columns = new LinkedHashMap<>(16, 0.75f, true);
  private boolean closed;

  public ColumnMemory(MemoryBudget budget) {
    this.budget = budget;
    budget.addCache(this);
  }

  /** One table's share. */
  public final class Area implements Serializable {
    private final long id = AREA_IDS.getAndIncrement();

    private Area() {}

    @Nullable Held get(String chunk, int column) {
      synchronized (ColumnMemory.this) {
        return columns.get(new Key(this, chunk, column));
      }
    }

    /** Keeps a column if the budget allows, in place of any earlier form of it. */
    void put(String chunk, int index, Column column, DataType type, long bytes) {
      Held held = new Held(column, type, bytes + OVERHEAD_BYTES);
      if (budget.tryReserve(held.bytes)) {
        synchronized (ColumnMemory.this) {
          Held dropped = closed ? held : columns.put(new Key(this, chunk, index), held);
          budget.release(dropped == null ? 0 : dropped.bytes);
        }
      }
    }

    /** The bytes that are held, by the name of their chunk. */
    public Map<String, Long> bytesByChunk() {
      Map<String, Long> bytes = new HashMap<>();
      synchronized (ColumnMemory.this) {
        columns.forEach(
            (key, held) -> {
              if (key.area == this) {
                bytes.merge(key.chunk, held.bytes, Long::sum);
              }
            });
      }
      return bytes;
    }

    /** What travels is the area's name. In another process it stands for an area of that one. */
    private Object writeReplace() {
      return new RemoteArea(id);
    }

    /** Drops the columns of all chunks but the named ones. */
    public void retain(Set<String> chunks) {
      drop(key -> key.area == this && !chunks.contains(key.chunk), Long.MAX_VALUE);
    }
  }

  public Area newArea() {
    return new Area();
  }

  @Override
  public long evict(long bytes) {
    return drop(key -> true, bytes);
  }

  private synchronized long drop(Predicate<Key> unwanted, long enough) {
    long freed = 0;
    for (Iterator<Map.Entry<Key, Held>> entries = columns.entrySet().iterator();
        entries.hasNext() && freed < enough; ) {
      Map.Entry<Key, Held> entry = entries.next();
      if (unwanted.test(entry.getKey())) {
        freed += entry.getValue().bytes;
        entries.remove();
      }
    }
    budget.release(freed);
    return freed;
  }

  @Override
  public synchronized void close() {
    closed = true;
    evict(Long.MAX_VALUE);
    budget.remove(this);
  }
}
