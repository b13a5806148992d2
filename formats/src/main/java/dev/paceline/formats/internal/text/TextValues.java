package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Collects a chunk's text, as codes into a dictionary for as long as it repeats itself. */
final class TextValues {
  /** Once this many texts are known, the dictionary is given up unless some have repeated. */
  private static final int TRIAL_ENTRIES = 2048;

  private static final int TRIAL_ROWS = TRIAL_ENTRIES + TRIAL_ENTRIES / 24;

  /** A dictionary of up to this many texts is kept even if none repeats. */
  private static final int FEW_ENTRIES = 32;

  /** A few long texts must not be taken for the whole chunk's average. */
  private static final int MAX_EXPECTED_BYTES = 4 << 20;

  private final ArrayPool pool;
  private final BitSet nulls = new BitSet();
  private final RecentTexts recent;
  private @Nullable TextInterner dictionary = new TextInterner();
  private int nullCount;
  private int size;

  /** Each row's code while there is a dictionary; after that, the offsets of the rows' texts. */
  private int[] numbers;

  private byte[] text = new byte[0];

  TextValues(ArrayPool pool, int expectedRows) {
    this.pool = pool;
    recent = new RecentTexts(expectedRows);
    numbers = pool.ints(expectedRows + 1);
  }

  /** Only before any text has been added. */
  void addLeadingNulls(int count) {
    reserve(count);
    Arrays.fill(numbers, 0, count, 0);
    nulls.set(0, count);
    nullCount = count;
    size = count;
  }

  void add(FieldBlock block, int field) {
    reserve(block.rows);
    int row = dictionary == null ? 0 : addCodes(block, field, dictionary);
    if (row < block.rows) {
      if (dictionary != null) {
        flatten(dictionary.entries(), numbers.length);
      }
      addTexts(block, field, row);
    }
  }

  private void reserve(int rows) {
    if (size + rows >= numbers.length) {
      numbers = Arrays.copyOf(numbers, Capacity.grown(numbers.length, size + rows + 1L));
    }
  }

  /** Returns the row at which the dictionary stopped paying, or the end of the block. */
  private int addCodes(FieldBlock block, int field, TextInterner known) {
    for (int row = 0; row < block.rows; row++) {
      int start = block.start(row, field);
      int length = block.end(row, field) - start;
      int code = 0;
      if (length == 0 && start != FieldBlock.EMPTY_TEXT) {
        nulls.set(size);
        nullCount++;
      } else {
        code = recent.intern(known, block.bytes, start, length);
        if (code == TRIAL_ENTRIES && size - nullCount < TRIAL_ROWS) {
          return row;
        }
      }
      numbers[size++] = code;
    }
    return block.rows;
  }

  private void addTexts(FieldBlock block, int field, int firstRow) {
    int end = numbers[size];
    for (int row = firstRow; row < block.rows; row++) {
      int start = block.start(row, field);
      int length = block.end(row, field) - start;
      if (length > text.length - end) {
        text = Arrays.copyOf(text, Capacity.grown(text.length, (long) end + length));
      } else if (length == 0 && start != FieldBlock.EMPTY_TEXT) {
        nulls.set(size);
      }
      System.arraycopy(block.bytes, start, text, end, length);
      end += length;
      numbers[++size] = end;
    }
  }

  private void flatten(TextColumn entries, int expectedRows) {
    int[] starts = entries.offsets();
    int[] offsets = pool.ints(numbers.length);
    offsets[0] = 0;
    for (int row = 0; row < size; row++) {
      int length = nulls.get(row) ? 0 : starts[numbers[row] + 1] - starts[numbers[row]];
      offsets[row + 1] = offsets[row] + length;
    }
    long expectedBytes = Math.min((long) offsets[size] * expectedRows / size, MAX_EXPECTED_BYTES);
    text = pool.bytes((int) Math.max(offsets[size], expectedBytes));
    for (int row = 0; row < size; row++) {
      System.arraycopy(
          entries.bytes(),
          starts[numbers[row]],
          text,
          offsets[row],
          offsets[row + 1] - offsets[row]);
    }
    pool.release(numbers);
    numbers = offsets;
    dictionary = null;
  }

  Column build() {
    if (dictionary != null && dictionary.size() > Math.max(FEW_ENTRIES, (size - nullCount) / 2)) {
      flatten(dictionary.entries(), size);
    }
    long[] validity = TypedValues.validity(nulls, size);
    Column column;
    if (dictionary == null) {
      column = exact(text, numbers, size, validity);
      pool.release(text);
    } else {
      column =
          dictionary.size() == 0
              ? Columns.nulls(DataType.VARCHAR, size)
              : encoded(dictionary.entries(), validity);
    }
    pool.release(numbers);
    return column;
  }

  private DictionaryColumn encoded(TextColumn entries, long @Nullable [] validity) {
    long[] codes = pool.longs(numbers.length);
    for (int row = 0; row < size; row++) {
      codes[row] = numbers[row];
    }
    IntegerColumn narrow = IntegerColumn.narrowest(codes, size, validity);
    pool.release(codes);
    return new DictionaryColumn(
        narrow, exact(entries.bytes(), entries.offsets(), entries.length(), null));
  }

  private static TextColumn exact(
      byte[] text, int[] offsets, int size, long @Nullable [] validity) {
    return new TextColumn(
        Arrays.copyOf(text, offsets[size]), Arrays.copyOf(offsets, size + 1), size, validity);
  }
}
