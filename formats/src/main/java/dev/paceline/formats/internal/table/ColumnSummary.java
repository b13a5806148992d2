package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Statistics of a run of a column's rows, in a form that adds up over chunks and files.
 *
 * @param range null if no value is present
 * @param order of the present values
 * @param keys present only if no value repeats
 * @param dictionary the distinct texts of the dictionary-encoded chunks, while they are few
 * @param dictionaryIsComplete whether the dictionary holds every present value
 */
public record ColumnSummary(
    DataType type,
    long rows,
    long nulls,
    long bytes,
    @Nullable ValueRange range,
    Order order,
    DistinctSketch sketch,
    @Nullable UniquenessProof keys,
    @Nullable TextColumn dictionary,
    boolean dictionaryIsComplete)
    implements Serializable {
  private static final int MAX_DICTIONARY_ENTRIES = Short.MAX_VALUE;
  private static final int MAX_DICTIONARY_BYTES = 1 << 20;

  /** What is certain of the order of some values, from least to most. */
  public enum Order {
    UNKNOWN,
    ASCENDING,
    STRICTLY_ASCENDING;

    /** The order once a value has followed that compares so with the one before it. */
    Order after(int comparison) {
      return comparison < 0 ? UNKNOWN : comparison == 0 ? weaker(ASCENDING) : this;
    }

    Order weaker(Order other) {
      return compareTo(other) <= 0 ? this : other;
    }
  }

  public static ColumnSummary of(Column column, DataType type) {
    return Summarizer.summarize(column, type);
  }

  public static ColumnSummary ofNulls(DataType type, long rows) {
    return new ColumnSummary(
        type, rows, rows, rows, null, Order.UNKNOWN, DistinctSketch.EMPTY, null, null, false);
  }

  /** The summary of one value that fills a run of rows. */
  public static ColumnSummary ofConstant(Column value, DataType type, long rows) {
    ColumnSummary one = of(value, type);
    if (rows == 1) {
      return one;
    }
    return rows == 0 || one.range == null
        ? ofNulls(type, rows)
        : new ColumnSummary(
            type, rows, 0, rows, one.range, Order.ASCENDING, one.sketch, null, null, false);
  }

  /** Adds up consecutive runs, whose types must {@linkplain Widening widen} to the given one. */
  public static ColumnSummary merge(DataType type, List<ColumnSummary> runs) {
    long rows = 0;
    long nulls = 0;
    long bytes = 0;
    ValueRange range = null;
    Order order = Order.STRICTLY_ASCENDING;

    List<ColumnSummary> valued = new ArrayList<>();
    for (ColumnSummary run : runs) {
      rows += run.rows;
      nulls += run.nulls;
      bytes += run.bytes;
      if (run.range != null) {
        ValueRange next = Widening.range(run.range, type);
        order = order.weaker(run.order);
        if (range != null) {
          order = order.after(ValueRange.compare(next.min(), range.max()));
        }
        range = range == null ? next : range.union(next);

        valued.add(run);
      }
    }
    TextColumn dictionary = mergeDictionaries(valued);
    return new ColumnSummary(
        type,
        rows,
        nulls,
        bytes,
        range,
        order,
        mergeSketches(valued),
        mergeKeys(type, valued),
        dictionary,
        dictionary != null && valued.stream().allMatch(ColumnSummary::dictionaryIsComplete));
  }

  private static DistinctSketch mergeSketches(List<ColumnSummary> runs) {
    if (runs.size() == 1) {
      return runs.get(0).sketch;
    }
    DistinctSketch.Builder merged = new DistinctSketch.Builder();
    runs.forEach(run -> merged.addAll(run.sketch));
    return merged.build();
  }

  private static @Nullable UniquenessProof mergeKeys(DataType type, List<ColumnSummary> runs) {
    List<UniquenessProof> bitmaps = new ArrayList<>();
    for (ColumnSummary run : runs) {
      if (run.keys == null || !run.type.equals(type)) {
        return null;
      }
      bitmaps.add(run.keys);
    }
    return bitmaps.isEmpty() ? null : UniquenessProof.union(bitmaps);
  }

  private static @Nullable TextColumn mergeDictionaries(List<ColumnSummary> runs) {
    List<TextColumn> dictionaries =
        runs.stream().map(ColumnSummary::dictionary).filter(Objects::nonNull).toList();
    if (dictionaries.size() <= 1) {
      return dictionaries.isEmpty() ? null : dictionaries.get(0);
    }
    TextInterner merged = new TextInterner();
    for (TextColumn texts : dictionaries) {
      for (int code = 0; code < texts.length(); code++) {
        merged.intern(texts.bytes(), texts.offsets()[code], texts.offsets()[code + 1]);
      }
      if (!isSmall(merged.entries())) {
        return null;
      }
    }
    return merged.entries();
  }

  static boolean isSmall(TextColumn dictionary) {
    return dictionary.length() <= MAX_DICTIONARY_ENTRIES
        && dictionary.offsets()[dictionary.length()] <= MAX_DICTIONARY_BYTES;
  }

  /**
   * Drops a dictionary or bitmap that is large beside the rows it describes. Summaries of files
   * stay in memory, and there may be many thousands of them.
   */
  public ColumnSummary compact() {
    long allowance = 2048 + rows;
    boolean keepsDictionary =
        dictionary != null && dictionary.offsets()[dictionary.length()] <= allowance;
    return new ColumnSummary(
        type,
        rows,
        nulls,
        bytes,
        range,
        order,
        sketch,
        keys != null && (long) Long.BYTES * keys.words().length <= 4 * allowance ? keys : null,
        keepsDictionary ? dictionary : null,
        keepsDictionary && dictionaryIsComplete);
  }

  /** About the heap that this takes. */
  public long heapBytes() {
    return 256 + (long) Character.BYTES * sketch.registers().length + proofBytes();
  }

  private long proofBytes() {
    return (keys == null ? 0 : (long) Long.BYTES * keys.words().length)
        + (dictionary == null ? 0 : dictionary.sizeInBytes());
  }

  /** Drops the dictionary or bitmap if it takes more than some bytes. */
  public ColumnSummary within(long allowance) {
    return proofBytes() <= allowance
        ? this
        : new ColumnSummary(type, rows, nulls, bytes, range, order, sketch, null, null, false);
  }

  public Field toField(String name) {
    return new Field(name, type, nulls > 0);
  }

  public ColumnStatistics toStatistics() {
    long present = rows - nulls;
    long known = dictionary != null && dictionaryIsComplete ? dictionary.length() : -1;
    // Doubles that were different decimals, or are zeros of both signs, can be equal.
    boolean unique =
        present <= 1
            || known == present
            || keys != null
            || (order == Order.STRICTLY_ASCENDING && !type.isFloating());
    long distinct = unique ? present : known >= 0 ? known : Math.min(present, sketch.estimate());
    return new ColumnStatistics(
        nulls,
        distinct,
        unique,
        nulls == 0 && order != Order.UNKNOWN,
        Optional.ofNullable(range),
        rows == 0 ? 0 : (double) bytes / rows);
  }
}
