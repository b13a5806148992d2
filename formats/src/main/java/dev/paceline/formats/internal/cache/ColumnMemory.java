package dev.paceline.formats.internal.cache;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.rdd.internal.memory.Evictable;
import dev.paceline.rdd.internal.memory.HeapSize;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that are kept on the heap, for all tables, under the memory budget.
 *
 * <p>Whoever else needs memory gets it from the columns that no query has read, and then from the
 * least recently used. Columns are stricter with one another: a newcomer displaces only those that
 * have gone unused since it was itself last wanted. So repeated scans of a table that does not fit
 * keep a steady part of it, where plain LRU would always evict what is needed next, and hand the
 * collector a stream of arrays that live just long enough to be promoted.
 *
 * <p>A miss costs a read or a parse and never changes an answer. Thread-safe.
 */
public final class ColumnMemory implements Evictable, AutoCloseable {
  /** A column as it is held, which may be in a wider type than it was parsed in. */
  public record Held(Column column, DataType type) {}

  private record Key(Area area, String chunk, int column) {}

  private static final class Slot {
    final Held held;
    final long bytes;
    long lastUse;

    Slot(Held held, long bytes) {
      this.held = held;
      this.bytes = bytes;
    }
  }

  /** The objects and map entry around a column's arrays. */
  private static final int OVERHEAD_BYTES = 192;

  private static final AtomicLong AREA_IDS = new AtomicLong();

  /** Keeps the notes on columns that were turned away to about a hundredth of the limit. */
  private static final int LIMIT_BYTES_PER_NOTE = 8192;

  private final MemoryBudget budget;
  private final Map<Key, Slot> unread = new LinkedHashMap<>();
  private final Map<Key, Slot> read = new LinkedHashMap<>(16, 0.75f, true);

  /** When the columns that were turned away were last wanted, oldest first. */
  private final Map<Key, Long> turnedAway = new LinkedHashMap<>();

  private long clock;
  private boolean closed;

  public ColumnMemory(MemoryBudget budget) {
    this.budget = budget;
    budget.addCache(this);
  }

  /** One table's share. */
  public final class Area implements Serializable {
    private final long id = AREA_IDS.getAndIncrement();

    private Area() {}

    public @Nullable Held get(String chunk, int column) {
      return use(new Key(this, chunk, column));
    }

    /** Keeps a column that no query has asked for yet, if there is memory to spare. */
    public void offer(String chunk, int index, Held held) {
      keepIfFree(new Key(this, chunk, index), new Slot(held, costOf(held.column())));
    }

    /**
     * Keeps a column that a query has just fetched, in place of any earlier form of it, if it earns
     * the room.
     *
     * @param own the part of the column that it shares with no other
     */
    public void put(String chunk, int index, Held held, Column own) {
      admit(new Key(this, chunk, index), new Slot(held, costOf(own)));
    }

    /** The bytes that are held, by the name of their chunk. */
    public Map<String, Long> bytesByChunk() {
      Map<String, Long> bytes = new HashMap<>();
      synchronized (ColumnMemory.this) {
        for (Map<Key, Slot> slots : List.of(unread, read)) {
          slots.forEach(
              (key, slot) -> {
                if (key.area == this) {
                  bytes.merge(key.chunk, slot.bytes, Long::sum);
                }
              });
        }
      }
      return bytes;
    }

    /** What travels is the area's name. In another process it stands for an area of that one. */
    private Object writeReplace() {
      return new RemoteArea(id);
    }

    /** Drops the columns of all chunks but the named ones. */
    public void retain(Set<String> chunks) {
      dropAll(key -> key.area == this && !chunks.contains(key.chunk));
    }
  }

  public Area newArea() {
    return new Area();
  }

  private synchronized @Nullable Held use(Key key) {
    Slot slot = read.get(key);
    if (slot == null) {
      slot = unread.remove(key);
      if (slot == null) {
        return null;
      }
      read.put(key, slot);
    }
    slot.lastUse = ++clock;
    return slot.held;
  }

  private synchronized void keepIfFree(Key key, Slot slot) {
    forget(key);
    if (!closed && budget.tryReserveFree(slot.bytes)) {
      unread.put(key, slot);
    }
  }

  private void admit(Key key, Slot slot) {
    // Asking other holders must not happen under the lock, as they may be asking this one.
    if (displace(key, slot.bytes)
        || (budget.isCrowdedOut(slot.bytes) && budget.tryReserve(slot.bytes, this))) {
      keep(key, slot);
    }
  }

  /**
   * Reserves room for a column at the cost of those that are less in demand, if there are enough.
   */
  private synchronized boolean displace(Key key, long bytes) {
    forget(key);
    Long lastWanted = turnedAway.remove(key);
    while (!budget.tryReserveFree(bytes)) {
      if (bytes > budget.limit() || dropOldest(lastWanted == null ? 0 : lastWanted) == 0) {
        turnedAway.put(key, ++clock);
        if (turnedAway.size() > Math.max(1024, budget.limit() / LIMIT_BYTES_PER_NOTE)) {
          turnedAway.remove(turnedAway.keySet().iterator().next());
        }
        return false;
      }
    }
    return true;
  }

  private synchronized void keep(Key key, Slot slot) {
    forget(key);
    if (closed) {
      budget.release(slot.bytes);
    } else {
      slot.lastUse = ++clock;
      read.put(key, slot);
    }
  }

  private void forget(Key key) {
    Slot slot = read.containsKey(key) ? read.remove(key) : unread.remove(key);
    if (slot != null) {
      budget.release(slot.bytes);
    }
  }

  /**
   * Drops the first in line, unless it was used after a given time, and returns the bytes freed.
   */
  private long dropOldest(long usedBy) {
    Iterator<Slot> line = (unread.isEmpty() ? read : unread).values().iterator();
    Slot oldest = line.hasNext() ? line.next() : null;
    if (oldest == null || oldest.lastUse > usedBy) {
      return 0;
    }
    line.remove();
    budget.release(oldest.bytes);
    return oldest.bytes;
  }

  @Override
  public synchronized long evict(long bytes) {
    long freed = 0;
    while (freed < bytes && !(unread.isEmpty() && read.isEmpty())) {
      freed += dropOldest(Long.MAX_VALUE);
    }
    return freed;
  }

  private synchronized void dropAll(Predicate<Key> unwanted) {
    turnedAway.keySet().removeIf(unwanted);
    Stream.concat(unread.keySet().stream(), read.keySet().stream())
        .filter(unwanted)
        .toList()
        .forEach(this::forget);
  }

  /** The heap that a column takes out of use. */
  public static long costOf(Column column) {
    if (column instanceof DictionaryColumn encoded) {
      return costOf(encoded.codes()) + costOf(encoded.dictionary());
    }
    long validity = column.mayHaveNulls() ? column.length() / Byte.SIZE : 0;
    long text = column instanceof TextColumn texts ? texts.bytes().length : 0;
    return OVERHEAD_BYTES
        + validity
        + HeapSize.ofArray(text)
        + HeapSize.ofArray(column.sizeInBytes() - validity - text);
  }

  @Override
  public synchronized void close() {
    closed = true;
    dropAll(key -> true);
    budget.remove(this);
  }
}
