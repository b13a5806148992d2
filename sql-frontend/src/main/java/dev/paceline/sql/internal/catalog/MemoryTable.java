package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.sql.internal.statement.TableShape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table that lasts as long as its session or engine, in memory as far as the budget allows.
 * Writers take turns, and a write that fails changes nothing; readers never wait for one.
 */
public final class MemoryTable implements Entry {
  private static final int CHUNK_ROWS = 1 << 15;

  /**
   * The tail cannot move to disk, so it becomes a chunk early unless it is small beside the limit.
   */
  private static final long MAX_TAIL_BYTES = 1 << 20;

  private static final int TAILS_PER_LIMIT = 256;
  private static final long ALWAYS_KEPT_TAIL_BYTES = 16 << 10;

  /**
   * Some rows.
   *
   * @param totals of the chunks alone
   * @param tail the last rows, too few for a chunk
   */
  private record Contents(List<TableSpace.Held> chunks, Totals totals, List<Batch> tail) {
    long tailRows() {
      return tail.stream().mapToLong(Batch::rowCount).sum();
    }

    long tailBytes() {
      return tail.stream().mapToLong(Batch::sizeInBytes).sum();
    }

    long rowCount() {
      return tailRows() + chunks.stream().mapToLong(Chunk::rowCount).sum();
    }

    /** What is not counted with the chunks. */
    long ownBytes() {
      return tailBytes() + (chunks.isEmpty() ? 0 : totals.heapBytes());
    }
  }

  private final String name;
  private final TableShape shape;
  private final TableSpace space;
  private final Constraints constraints;
  private final Object writing = new Object();

  // Guarded by this.
  private Contents contents;
  private @Nullable TableData snapshot;
  private boolean freed;

  MemoryTable(String name, TableShape shape, TableSpace space) {
    this.name = name;
    this.shape = shape;
    this.space = space;
    this.constraints = new Constraints(name, shape, space.budget());
    this.contents = empty();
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

  private TableUsage usage() {
    Contents now = contents();
    long diskBytes = now.chunks.stream().mapToLong(TableSpace.Held::diskBytes).sum();
    int tails = now.tail.isEmpty() ? 0 : 1;
    return new TableUsage(
        name,
        diskBytes > 0 ? TableUsage.Level.MEMORY_AND_DISK : TableUsage.Level.MEMORY_ONLY,
        now.rowCount(),
        now.chunks.size() + tails,
        (int) now.chunks.stream().filter(chunk -> chunk.memoryBytes() > 0).count() + tails,
        now.ownBytes() + now.chunks.stream().mapToLong(TableSpace.Held::memoryBytes).sum(),
        diskBytes);
  }

  synchronized TableData data() {
    if (snapshot == null) {
      List<Chunk> chunks = new ArrayList<>(contents.chunks);
      Totals totals = contents.totals;
      if (!contents.tail.isEmpty()) {
        Batch tail = join(contents.tail);
        Totals ofTail = Totals.of(shape.schema(), tail);
        totals = chunks.isEmpty() ? ofTail : totals.and(ofTail);
        chunks.add(MemoryTables.chunk(tail, ofTail.ranges()));
      }
      snapshot = totals.describe(chunks);
    }
    return snapshot;
  }

  /**
   * Lets {@code query} read the table and hand back all of its new rows, while no other writer can
   * run. Returns how many fewer rows there are.
   */
  public long rewrite(Consumer<Consumer<Iterator<Batch>>> query) {
    synchronized (writing) {
      long before = contents().rowCount();
      query.accept(rows -> write(rows, this::empty));
      return before - contents().rowCount();
    }
  }

  void append(Iterator<Batch> rows) {
    write(rows, this::contents);
  }

  void free() {
    Contents last;
    synchronized (this) {
      freed = true;
      last = contents;
      contents = empty();
    }
    last.chunks.forEach(TableSpace.Held::free);
    space.budget().release(last.ownBytes());
  }

  /** Makes the table hold {@code rows} after those that are kept. */
  private void write(Iterator<Batch> rows, Supplier<Contents> kept) {
    List<TableSpace.Held> made = new ArrayList<>();
    try {
      Contents added = collect(rows, made);
      synchronized (writing) {
        Contents old = kept.get();
        if (!shape.keys().isEmpty()) {
          constraints.requireUnique(chunksOf(old), chunksOf(added));
        }
        publish(joined(old, added, made), made);
      }
    } finally {
      made.forEach(TableSpace.Held::free);
    }
  }

  private Contents collect(Iterator<Batch> rows, List<TableSpace.Held> made) {
    Contents added = empty();
    Iterator<Batch> batches = Batches.coalesce(rows, shape.schema().types(), CHUNK_ROWS);
    while (batches.hasNext()) {
      Batch batch = Batches.withoutLargeDictionaries(batches.next());
      constraints.requireValues(batch);
      added = withTail(added, batch, made);
    }
    return added;
  }

  private Contents joined(Contents old, Contents added, List<TableSpace.Held> made) {
    Contents all = old;
    if (!added.chunks.isEmpty()) {
      all = sealed(old, made);
      all = new Contents(plus(all.chunks, added.chunks), all.totals.and(added.totals), List.of());
    }
    for (Batch batch : added.tail) {
      all = withTail(all, batch, made);
    }
    return all;
  }

  /**
   * Batches are joined as they pile up, with those no larger, so that single INSERTs stay cheap.
   */
  private Contents withTail(Contents rows, Batch batch, List<TableSpace.Held> made) {
    if (batch.rowCount() == 0) {
      return rows;
    }
    List<Batch> tail = new ArrayList<>(rows.tail);
    Batch last = batch;
    while (!tail.isEmpty() && tail.get(tail.size() - 1).rowCount() <= last.rowCount()) {
      last = join(List.of(tail.remove(tail.size() - 1), last));
    }
    tail.add(last);
    Contents longer = new Contents(rows.chunks, rows.totals, tail);
    long room =
        Math.max(
            ALWAYS_KEPT_TAIL_BYTES,
            Math.min(MAX_TAIL_BYTES, space.budget().limit() / TAILS_PER_LIMIT));
    return longer.tailRows() >= CHUNK_ROWS || longer.tailBytes() > room
        ? sealed(longer, made)
        : longer;
  }

  private Contents sealed(Contents rows, List<TableSpace.Held> made) {
    if (rows.tail.isEmpty()) {
      return rows;
    }
    Batch batch = join(rows.tail);
    Totals totals = Totals.of(shape.schema(), batch);
    TableSpace.Held chunk = space.hold(name, batch, totals);
    made.add(chunk);
    return new Contents(plus(rows.chunks, List.of(chunk)), rows.totals.and(totals), List.of());
  }

  /** Leaves in {@code unused} the chunks that the table has let go of. */
  private void publish(Contents next, List<TableSpace.Held> unused) {
    // Making room may write files, which readers must not wait for.
    space.budget().overdraw(next.ownBytes());
    Contents old;
    synchronized (this) {
      if (freed) {
        space.budget().release(next.ownBytes());
        throw new QueryException(
            ErrorCode.UNKNOWN_TABLE,
            "The table \"" + name + "\" was dropped while it was being written.");
      }
      old = contents;
      contents = next;
      snapshot = null;
    }
    space.budget().release(old.ownBytes());
    unused.clear();
    if (!old.chunks.isEmpty() && !next.chunks.contains(old.chunks.get(0))) {
      unused.addAll(old.chunks);
    }
  }

  private List<Chunk> chunksOf(Contents rows) {
    List<Chunk> chunks = new ArrayList<>(rows.chunks);
    List<@Nullable ValueRange> unknown = Collections.nCopies(shape.schema().size(), null);
    rows.tail.forEach(batch -> chunks.add(MemoryTables.chunk(batch, unknown)));
    return chunks;
  }

  private synchronized Contents contents() {
    return contents;
  }

  private Contents empty() {
    return new Contents(List.of(), Totals.none(shape.schema()), List.of());
  }

  private Batch join(List<Batch> batches) {
    return Batch.concat(shape.schema().types(), batches);
  }

  private static <E> List<E> plus(List<E> first, List<E> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
