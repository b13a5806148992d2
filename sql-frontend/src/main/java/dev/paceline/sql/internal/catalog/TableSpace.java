package dev.paceline.sql.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.plan.internal.spill.BatchCodec;
import dev.paceline.rdd.internal.io.DataLostException;
import dev.paceline.rdd.internal.io.ElementChunk.OnDisk;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.io.SpillFailedException;
import dev.paceline.rdd.internal.memory.Evictable;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the chunks of all tables in memory, and moves the oldest to scratch files when memory is
 * short. From there their columns come back as those of any file do. Thread-safe.
 */
final class TableSpace implements Evictable {
  private final MemoryBudget budget;
  private final ScratchSpace scratch;
  private final ColumnMemory.Area memory;
  private final AtomicLong numbers = new AtomicLong();
  private final Set<Held> resident = Collections.synchronizedSet(new LinkedHashSet<>());

  TableSpace(MemoryBudget budget, ScratchSpace scratch, ColumnMemory.Area memory) {
    this.budget = budget;
    this.scratch = scratch;
    this.memory = memory;
    budget.addSpillable(this);
  }

  MemoryBudget budget() {
    return budget;
  }

  /** Keeps some rows until they are {@linkplain Held#free freed}. */
  Held hold(String table, Batch batch, Totals totals) {
    Held chunk = new Held(table, batch, totals.ranges());
    if (budget.tryReserve(chunk.bytes)) {
      resident.add(chunk);
    } else {
      chunk.moveToDisk();
    }
    return chunk;
  }

  @Override
  public long evict(long bytes) {
    long freed = 0;
    for (Iterator<Held> oldest = List.copyOf(resident).iterator();
        oldest.hasNext() && freed < bytes; ) {
      try {
        freed += oldest.next().evict();
      } catch (SpillFailedException e) {
        break; // The thread that wants memory may serve another statement, which this must not
        // fail.
      }
    }
    return freed;
  }

  /** A run of a table's rows, in memory or in a file. */
  final class Held implements Chunk {
    private final String name = "held-" + numbers.getAndIncrement();
    private final String table;
    private final int rowCount;
    private final long bytes;
    private final List<@Nullable ValueRange> ranges;
    private volatile @Nullable Batch batch;
    private volatile List<OnDisk> written = List.of();
    private volatile boolean freed;

    private Held(String table, Batch batch, List<@Nullable ValueRange> ranges) {
      this.table = table;
      this.batch = batch;
      this.ranges = ranges;
      rowCount = batch.rowCount();
      bytes = batch.columns().stream().mapToLong(ColumnMemory::costOf).sum();
    }

    @Override
    public int rowCount() {
      return rowCount;
    }

    @Override
    public Optional<ValueRange> range(int column) {
      return Optional.ofNullable(ranges.get(column));
    }

    @Override
    public Batch read(List<Integer> columns) {
      Batch whole = batch;
      return new Batch(
          columns.stream().map(i -> whole != null ? whole.column(i) : fetch(i)).toList(), rowCount);
    }

    long memoryBytes() {
      return batch == null ? 0 : bytes;
    }

    long diskBytes() {
      return written.stream().mapToLong(OnDisk::length).sum();
    }

    private Column fetch(int index) {
      ColumnMemory.Held known = memory.get(name, index);
      if (known != null) {
        return known.column();
      }
      try {
        Object[] decoded = written.get(index).elements(BatchCodec.COMPRESSED);
        Column column = ((Batch) requireNonNull(decoded[0])).column(0);
        memory.put(name, index, new ColumnMemory.Held(column, DataType.NULL), column);
        return column;
      } catch (DataLostException e) {
        throw new QueryException(
            ErrorCode.IO_ERROR,
            freed
                ? "The table \"%s\" was changed or dropped while this query read it from disk. Run the query again."
                    .formatted(table)
                : "Rows of the table \"%s\" had moved to disk, and cannot be read back: %s. If they are gone, create the table again."
                    .formatted(table, e.getMessage()),
            e);
      }
    }

    private synchronized long evict() {
      if (!resident.contains(this)) {
        return 0;
      }
      moveToDisk();
      resident.remove(this);
      budget.release(bytes);
      return bytes;
    }

    private void moveToDisk() {
      ScratchFile file = scratch.newFile("the table \"" + table + "\"");
      List<OnDisk> columns = new ArrayList<>();
      try (file) {
        for (Column column : requireNonNull(batch).columns()) {
          Object[] alone = {new Batch(List.of(column), rowCount)};
          columns.add(file.append(BatchCodec.COMPRESSED.encode(alone), 1));
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        file.discard();
        throw e;
      }
      written = columns;
      batch = null;
    }

    /** Queries that still run can go on with rows that are in memory, but not with a file. */
    synchronized void free() {
      freed = true;
      if (resident.remove(this)) {
        budget.release(bytes);
      } else if (!written.isEmpty()) {
        scratch.delete(written.get(0).file());
      }
    }

    /** An executor gets the rows themselves. */
    private Object writeReplace() {
      return MemoryTables.chunk(read(IntStream.range(0, ranges.size()).boxed().toList()), ranges);
    }
  }
}
