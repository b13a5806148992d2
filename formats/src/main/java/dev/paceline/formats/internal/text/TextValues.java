package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.formats.internal.io.Words;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Collects a chunk's text, as codes into a dictionary for as long as it repeats itself. */
final class TextValues {
  /** Once this many texts are known, the dictionary is given up unless some have repeated. */
  private static final int TRIAL_ENTRIES = 2048;

  private static final int TRIAL_ROWS = TRIAL_ENTRIES + TRIAL_ENTRIES / 24;
  private static final int RECENT_BITS = 8;

  private final int expectedRows;
  private final BitSet nulls = new BitSet();
  private @Nullable TextInterner dictionary = new TextInterner();
  private int nullCount;
  private int size;

  /** Each row's code while there is a dictionary; then where each row's text ends. */
  private int[] numbers;

  private byte[] text = new byte[0];

  /** Short texts, packed with their lengths, and their codes: most lookups end here. */
  private final long[] recentTexts = new long[1 << RECENT_BITS];

  private final int[] recentCodes = new int[1 << RECENT_BITS];

  TextValues(int expectedRows) {
    this.expectedRows = expectedRows;
    numbers = new int[expectedRows + 1];
  }

  /** Only before any text has been added. */
  void addLeadingNulls(int count) {
    reserve(count);
    nulls.set(0, count);
    nullCount = count;
    size = count;
  }

  void add(FieldBlock block, int field) {
    reserve(block.rows);
    int row = dictionary == null ? 0 : addCodes(block, field, dictionary);
    if (row < block.rows) {
      if (dictionary != null) {
        flatten(dictionary.entries());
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
    byte[] bytes = block.bytes;
    for (int row = 0; row < block.rows; row++) {
      int start = block.start(row, field);
      int length = block.end(row, field) - start;
      if (length == 0 && start != FieldBlock.EMPTY_TEXT) {
        nulls.set(size++);
        nullCount++;
        continue;
      }
      long packed = 0;
      int slot = 0;
      if (length < Long.BYTES) {
        long lengthBit = 1L << (Byte.SIZE * length);
        packed = (Words.at(bytes, start) & (lengthBit - 1)) | lengthBit;
        slot = (int) ((packed * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - RECENT_BITS));
        if (recentTexts[slot] == packed) {
          numbers[size++] = recentCodes[slot];
          continue;
        }
      }
      if (known.size() == TRIAL_ENTRIES && size - nullCount < TRIAL_ROWS) {
        return row;
      }
      int code = known.intern(bytes, start, start + length);
      recentTexts[slot] = packed;
      recentCodes[slot] = code;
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

  private void flatten(TextColumn entries) {
    int[] starts = entries.offsets();
    int[] offsets = new int[numbers.length];
    for (int row = 0; row < size; row++) {
      int length = nulls.get(row) ? 0 : starts[numbers[row] + 1] - starts[numbers[row]];
      offsets[row + 1] = offsets[row] + length;
    }
    // A few long texts must not be taken for the whole chunk's average.
    long expectedBytes = Math.min(offsets[size] * 9L / 8 * expectedRows / size, 4 << 20);
    text = new byte[(int) Math.max(offsets[size], expectedBytes)];
    for (int row = 0; row < size; row++) {
      System.arraycopy(
          entries.bytes(),
          starts[numbers[row]],
          text,
          offsets[row],
          offsets[row + 1] - offsets[row]);
    }
    numbers = offsets;
    dictionary = null;
  }

  Column build() {

    if (dictionary != null) {
      TextColumn entries = dictionary.entries();
      if (entries.length() == 0) {
        return Columns.nulls(DataType.VARCHAR, size);
      }
      if (entries.length() <= Math.max(32, (size - nullCount) / 2)) {
        long[] codes = new long[size];
        for (int row = 0; row < size; row++) {
          codes[row] = numbers[row];
        }
        return new DictionaryColumn(
            IntegerColumn.narrowest(codes, size, TypedValues.validity(nulls, size)),
            exact(entries.bytes(), entries.offsets(), entries.length(), null));
      }
      flatten(entries);
    }
    return exact(text, numbers, size, TypedValues.validity(nulls, size));
  }

  private static TextColumn exact(
      byte[] text, int[] offsets, int size, long @Nullable [] validity) {
    return new TextColumn(
        Arrays.copyOf(text, offsets[size]), Arrays.copyOf(offsets, size + 1), size, validity);
  }
}
