package dev.paceline.plan.internal.vector;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lazy sequences of batches. */
public final class Batches {
  /** A batch keeps a dictionary within both of these, or of as many entries as it has rows. */
  private static final int ALWAYS_KEPT_ENTRIES = 1024;

  private static final int ALWAYS_KEPT_BYTES = 128 << 10;

  /** Long values end a run of neighbours early. */
  private static final int MAX_COALESCED_BYTES = 4 << 20;

  private Batches() {}

  /** The batches, or other items, that a supplier gives before its first null. */
  public static <T> Iterator<T> until(Supplier<@Nullable T> supplier) {
    return new Iterator<>() {
      private @Nullable T pending;
      private boolean ended;

      @Override
      public boolean hasNext() {
        if (pending == null && !ended) {
          pending = supplier.get();
          ended = pending == null;
        }
        return !ended;
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        T item = requireNonNull(pending);
        pending = null;
        return item;
      }
    };
  }

  /** Joins neighbours until each batch but the last has {@code minRows}, or some megabytes. */
  public static Iterator<Batch> coalesce(
      Iterator<Batch> batches, List<DataType> types, int minRows) {
    return until(
        () -> {
          List<Batch> run = new ArrayList<>();
          long bytes = 0;
          for (long rows = 0;
              rows < minRows && bytes < MAX_COALESCED_BYTES && batches.hasNext(); ) {
            Batch batch = batches.next();
            run.add(batch);
            rows += batch.rowCount();
            bytes += ownBytes(batch);
          }
          return run.isEmpty() ? null : Batch.concat(types, run);
        });
  }

  public static Batch select(Batch batch, List<Integer> columns) {
    return new Batch(columns.stream().map(batch::column).toList(), batch.rowCount());
  }

  /** One batch for each number below {@code count}, of the rows that have it as their target. */
  public static List<Batch> split(Batch batch, int[] targets, int count) {
    int[] sizes = new int[count];
    for (int target : targets) {
      sizes[target]++;
    }
    int[][] rows = new int[count][];
    Arrays.setAll(rows, part -> new int[sizes[part]]);
    Arrays.fill(sizes, 0);
    for (int row = 0; row < targets.length; row++) {
      rows[targets[row]][sizes[targets[row]]++] = row;
    }
    Batch none = batch.slice(0, 0);
    return Stream.of(rows)
        .map(
            some ->
                some.length == 0
                    ? none
                    : some.length == targets.length ? batch : batch.gather(some, some.length))
        .toList();
  }

  /** For a batch that may be written out alone, and so must not drag a large dictionary along. */
  public static Batch withoutLargeDictionaries(Batch batch) {
    return batch.withoutDictionaries(
        entries ->
            entries.length() > batch.rowCount()
                && (entries.length() > ALWAYS_KEPT_ENTRIES
                    || textBytes(entries) > ALWAYS_KEPT_BYTES));
  }

  public static Batch withoutDictionariesOver(int maxEntries, Batch batch) {
    return batch.withoutDictionaries(entries -> entries.length() > maxEntries);
  }

  static long textBytes(TextColumn texts) {
    return (long) texts.offsets()[texts.length()] - texts.offsets()[0];
  }

  /** The size of a batch that is charged for at most one entry of a dictionary for each row. */
  public static long ownBytes(Batch batch) {
    long bytes = batch.sizeInBytes();
    for (Column column : batch.columns()) {
      if (column instanceof DictionaryColumn encoded) {
        TextColumn entries = encoded.dictionary();
        long unused = Math.max(0, entries.length() - column.length());
        bytes -= entries.sizeInBytes() * unused / entries.length();
      }
    }
    return bytes;
  }
}
