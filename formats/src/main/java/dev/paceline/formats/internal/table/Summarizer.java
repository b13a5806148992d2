package dev.paceline.formats.internal.table;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.formats.internal.io.EightBytes;
import dev.paceline.formats.internal.table.ColumnSummary.Order;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Works out the {@link ColumnSummary} of one column, with a loop for each encoding. */
final class Summarizer {
  private static final int BLOCK = 1024;
  private static final int MAX_BOUND_CHARACTERS = 1024;
  private static final String LAST_CHARACTER = Character.toString(Character.MAX_CODE_POINT);

  private final DistinctSketch.Builder sketch = new DistinctSketch.Builder();
  private Order order = Order.STRICTLY_ASCENDING;
  private @Nullable UniquenessProof keys;
  private @Nullable TextColumn dictionary;
  private long min = Long.MAX_VALUE;
  private long max = Long.MIN_VALUE;

  private Summarizer() {}

  static ColumnSummary summarize(Column column, DataType type) {
    int nulls = column.nullCount();
    if (nulls == column.length()) {
      return ColumnSummary.ofNulls(type, nulls);
    }
    Summarizer state = new Summarizer();
    ValueRange range = state.scan(withoutNulls(column, nulls), type);
    return new ColumnSummary(
        type,
        column.length(),
        nulls,
        column.sizeInBytes(),
        range,
        state.order,
        state.sketch.build(),
        state.keys,
        state.dictionary,
        state.dictionary != null);
  }

  private static Column withoutNulls(Column column, int nulls) {
    if (nulls == 0) {
      return column;
    }
    int[] present = new int[column.length() - nulls];
    for (int row = 0, count = 0; count < present.length; row++) {
      present[count] = row;
      count += column.isNull(row) ? 0 : 1;
    }
    return column.gather(present, present.length);
  }

  private ValueRange scan(Column column, DataType type) {
    if (column instanceof IntegerColumn integers) {
      scanIntegers(integers);
      return new ValueRange(JavaValues.fromLong(type, min), JavaValues.fromLong(type, max));
    }
    if (column instanceof DictionaryColumn encoded) {
      return scanDictionary(encoded);
    }
    if (column instanceof TextColumn texts) {
      return scanTexts(texts);
    }
    return column instanceof DoubleColumn doubles
        ? scanDoubles(doubles, type)
        : scanWide((WideColumn) column, type);
  }

  private void scanIntegers(IntegerColumn column) {
    int length = column.length();
    long[] block = new long[Math.min(BLOCK, length)];
    for (int from = 0; from < length; from += BLOCK) {
      int count = Math.min(BLOCK, length - from);
      column.read(from, count, block);
      if (from > 0) {
        order = order.after(Long.compare(block[0], max));
      }
      checkOrder(block, count);
      widenBounds(block, count);
    }
    sketchIntegers(column, block);
    if (sketch.build().estimate() >= 0.8 * length) {
      keys = UniquenessProof.of(column, min, max);
    }
  }

  /** Where values must repeat, noting which occur is cheaper than hashing each. */
  private void sketchIntegers(IntegerColumn column, long[] block) {
    int length = column.length();
    boolean dense = max - min >= 0 && max - min < length / 2;
    boolean[] occurs = new boolean[dense ? (int) (max - min + 1) : 0];
    for (int from = 0; from < length; from += BLOCK) {
      int count = Math.min(BLOCK, length - from);
      column.read(from, count, block);
      if (dense) {
        note(occurs, min, block, count);
      } else {
        sketch.addAll(block, count);
      }
    }
    for (int i = 0; i < occurs.length; i++) {
      if (occurs[i]) {
        sketch.add(min + i);
      }
    }
  }

  private static void note(boolean[] occurs, long first, long[] values, int count) {
    for (int i = 0; i < count; i++) {
      occurs[(int) (values[i] - first)] = true;
    }
  }

  private void checkOrder(long[] values, int count) {
    for (int i = 1; i < count && order != Order.UNKNOWN; i++) {
      if (values[i] < values[i - 1]
          || (order == Order.STRICTLY_ASCENDING && values[i] == values[i - 1])) {
        order = order.after(Long.compare(values[i], values[i - 1]));
      }
    }
  }

  private void widenBounds(long[] values, int count) {
    long least = min;
    long greatest = max;
    for (int i = 0; i < count; i++) {
      // Branches that are seldom taken beat a chain of conditional moves.
      if (values[i] < least) {
        least = values[i];
      }
      if (values[i] > greatest) {
        greatest = values[i];
      }
    }
    min = least;
    max = greatest;
  }

  private ValueRange scanDoubles(DoubleColumn column, DataType type) {
    double[] values = column.values();
    int least = 0;
    int greatest = 0;
    for (int row = 0; row < column.length(); row++) {
      sketch.add(Double.doubleToRawLongBits(values[row]));
      if (row > 0 && order != Order.UNKNOWN) {
        order = order.after(Double.compare(values[row], values[row - 1]));
      }
      least = Double.compare(values[row], values[least]) < 0 ? row : least;
      greatest = Double.compare(values[row], values[greatest]) > 0 ? row : greatest;
    }
    return rangeOf(column, type, least, greatest);
  }

  private ValueRange scanWide(WideColumn column, DataType type) {
    int least = 0;
    int greatest = 0;
    for (int row = 0; row < column.length(); row++) {
      Int128 value = column.get(row);
      sketch.add(value.low());
      if (row > 0) {
        order = order.after(value.compareTo(column.get(row - 1)));
      }
      least = value.compareTo(column.get(least)) < 0 ? row : least;
      greatest = value.compareTo(column.get(greatest)) > 0 ? row : greatest;
    }
    return rangeOf(column, type, least, greatest);
  }

  private ValueRange scanTexts(TextColumn texts) {
    int least = 0;
    int greatest = 0;
    long leastPrefix = prefix(texts, 0);
    long greatestPrefix = leastPrefix;
    int[] offsets = texts.offsets();
    for (int row = 0; row < texts.length(); row++) {
      sketch.add(DistinctSketch.fold(texts.bytes(), offsets[row], offsets[row + 1]));
      if (row > 0 && order != Order.UNKNOWN) {
        order = order.after(compare(texts, row, row - 1));
      }
      long prefix = prefix(texts, row);
      if (prefix >= greatestPrefix && compare(texts, row, greatest) > 0) {
        greatest = row;
        greatestPrefix = prefix;
      } else if (prefix <= leastPrefix && compare(texts, row, least) < 0) {
        least = row;
        leastPrefix = prefix;
      }
    }
    return new ValueRange(
        bound(texts.getString(least), ""), bound(texts.getString(greatest), LAST_CHARACTER));
  }

  /** A very long text gives way to a short one that bounds it, as summaries are kept for long. */
  private static String bound(String text, String suffix) {
    if (text.codePointCount(0, text.length()) <= MAX_BOUND_CHARACTERS) {
      return text;
    }
    int cut = text.offsetByCodePoints(0, MAX_BOUND_CHARACTERS);
    return text.startsWith(LAST_CHARACTER, cut) ? text : text.substring(0, cut) + suffix;
  }

  private ValueRange scanDictionary(DictionaryColumn column) {
    TextColumn entries = column.dictionary();
    boolean[] used = new boolean[entries.length()];
    long[] codes = new long[Math.min(BLOCK, column.length())];
    for (int from = 0; from < column.length(); from += BLOCK) {
      int count = Math.min(BLOCK, column.length() - from);
      column.codes().read(from, count, codes);
      note(used, 0, codes, count);
    }
    TextInterner distinct = new TextInterner();
    for (int code = 0; code < used.length; code++) {
      if (used[code]) {
        distinct.intern(entries.bytes(), entries.offsets()[code], entries.offsets()[code + 1]);
      }
    }
    TextColumn texts = distinct.entries();
    dictionary = ColumnSummary.isSmall(texts) ? texts : null;
    ValueRange range = scanTexts(texts);
    order = Order.STRICTLY_ASCENDING;
    for (int row = 1; row < column.length() && order != Order.UNKNOWN; row++) {
      order = order.after(compare(entries, column.code(row), column.code(row - 1)));
    }
    return range;
  }

  /** A text's first seven bytes as a number, which orders most texts with no look at the rest. */
  private static long prefix(TextColumn texts, int row) {
    int from = texts.offsets()[row];
    int to = texts.offsets()[row + 1];
    long word =
        to - from >= Long.BYTES
            ? EightBytes.at(texts.bytes(), from)
            : EightBytes.partial(texts.bytes(), from, to);
    return Long.reverseBytes(word) >>> Byte.SIZE;
  }

  private static int compare(TextColumn texts, int left, int right) {
    byte[] bytes = texts.bytes();
    int[] at = texts.offsets();
    return Arrays.compareUnsigned(bytes, at[left], at[left + 1], bytes, at[right], at[right + 1]);
  }

  private static ValueRange rangeOf(Column column, DataType type, int least, int greatest) {
    return new ValueRange(
        requireNonNull(JavaValues.get(column, type, least)),
        requireNonNull(JavaValues.get(column, type, greatest)));
  }
}
