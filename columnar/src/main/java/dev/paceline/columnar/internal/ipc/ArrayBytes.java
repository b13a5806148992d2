package dev.paceline.columnar.internal.ipc;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.ShortColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * One Arrow array as it lies in a message's body: its buffers end to end, each padded to 8 bytes.
 * Converts from and to columns by bulk copies.
 */
record ArrayBytes(int length, int nullCount, ByteBuffer bytes, List<Span> buffers) {
  /** Where a buffer lies within the array's bytes. */
  record Span(int offset, int length) {}

  /** The array of a column; of its codes, if it has a dictionary. */
  static ArrayBytes of(Column column, BodySpace space) {
    if (column instanceof DictionaryColumn encoded) {
      return of(encoded.codes(), space);
    }
    int length = column.length();
    int nulls = column.nullCount();
    long validityBytes = nulls == 0 ? 0 : 8L * Bits.words(length);
    ArrayBytes array;
    if (column instanceof TextColumn text) {
      int textBytes = text.offsets()[length] - text.offsets()[0];
      array = allocate(space, length, nulls, validityBytes, 4L * length + 4, textBytes);
      array.putText(text);
    } else {
      array =
          allocate(space, length, nulls, validityBytes, (long) length * Layout.of(column).width());
      array.putNumbers(column);
    }
    if (nulls > 0) {
      array.buffer(0).asLongBuffer().put(requireNonNull(column.validity()), 0, Bits.words(length));
    }
    return array;
  }

  static long padded(long size) {
    return (size + 7) & -8;
  }

  Column toColumn(Layout layout) throws DamagedDataException {
    ByteBuffer values = buffer(1);
    long needed = layout == Layout.UTF8 ? 4L * length : (long) layout.width() * length;
    if (length < 0 || values.remaining() < needed) {
      throw new DamagedDataException("a buffer is too short for its " + length + " values");
    }
    long[] validity = nullCount == 0 ? null : readValidity();
    return switch (layout) {
      case INT8 -> {
        byte[] array = new byte[length];
        values.get(array);
        yield new ByteColumn(array, length, validity);
      }
      case INT16 -> {
        short[] array = new short[length];
        values.asShortBuffer().get(array);
        yield new ShortColumn(array, length, validity);
      }
      case INT32 -> {
        int[] array = new int[length];
        values.asIntBuffer().get(array);
        yield new IntColumn(array, length, validity);
      }
      case INT64 -> {
        long[] array = new long[length];
        values.asLongBuffer().get(array);
        yield new LongColumn(array, length, validity);
      }
      case INT128 -> {
        long[] low = new long[length];
        long[] high = new long[length];
        for (int row = 0; row < length; row++) {
          low[row] = values.getLong();
          high[row] = values.getLong();
        }
        yield new WideColumn(high, low, length, validity);
      }
      case FLOAT64 -> {
        double[] array = new double[length];
        values.asDoubleBuffer().get(array);
        yield new DoubleColumn(array, length, validity);
      }
      case UTF8 -> {
        int[] offsets = new int[length + 1];
        if (length > 0) {
          values.asIntBuffer().get(offsets);
        }
        byte[] text = new byte[buffers.get(2).length()];
        buffer(2).get(text);
        yield new TextColumn(text, offsets, length, validity);
      }
    };
  }

  private static ArrayBytes allocate(BodySpace space, int length, int nulls, long... sizes) {
    List<Span> buffers = new ArrayList<>();
    int end = 0;
    for (long size : sizes) {
      buffers.add(new Span(end, Capacity.checked(size)));
      end = Capacity.checked(end + padded(size));
    }
    return new ArrayBytes(length, nulls, space.take(end), buffers);
  }

  private ByteBuffer buffer(int index) {
    Span span = buffers.get(index);
    return bytes.slice(span.offset(), span.length()).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void putText(TextColumn text) {
    int[] offsets = text.offsets();
    ByteBuffer target = buffer(1);
    if (offsets[0] == 0) {
      target.asIntBuffer().put(offsets, 0, length + 1);
    } else {
      for (int row = 0; row <= length; row++) {
        target.putInt(offsets[row] - offsets[0]);
      }
    }
    buffer(2).put(text.bytes(), offsets[0], offsets[length] - offsets[0]);
  }

  private void putNumbers(Column column) {
    ByteBuffer target = buffer(1);
    switch (Layout.of(column)) {
      case INT8 -> target.put(((ByteColumn) column).values(), 0, length);
      case INT16 -> target.asShortBuffer().put(((ShortColumn) column).values(), 0, length);
      case INT32 -> target.asIntBuffer().put(((IntColumn) column).values(), 0, length);
      case INT64 -> target.asLongBuffer().put(((LongColumn) column).values(), 0, length);
      case FLOAT64 -> target.asDoubleBuffer().put(((DoubleColumn) column).values(), 0, length);
      default -> {
        WideColumn wide = (WideColumn) column;
        for (int row = 0; row < length; row++) {
          target.putLong(wide.low()[row]).putLong(wide.high()[row]);
        }
      }
    }
  }

  /** Other writers end the buffer at a whole byte rather than a whole word. */
  private long[] readValidity() {
    long[] words = new long[Bits.words(length)];
    byte[] wholeWords = new byte[8 * words.length];
    buffer(0).get(wholeWords, 0, (length + 7) >>> 3);
    ByteBuffer.wrap(wholeWords).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words);
    return words;
  }
}
