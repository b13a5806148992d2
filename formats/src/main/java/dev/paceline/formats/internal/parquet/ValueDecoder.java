package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.ShortColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.internal.typed.Codec;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/** Decodes the stored values of a page. Buffers are little-endian and backed by an array. */
final class ValueDecoder {
  private ValueDecoder() {}

  static Column decode(
      LeafType type, Encoding encoding, ByteBuffer in, int count, PageBuffers buffers)
      throws IOException {
    return switch (encoding) {
      case PLAIN -> plain(type, in, count, buffers);
      case RLE -> narrowed(Rle.decode(take(in, in.getInt()), 1, count), count, 1);
      case BYTE_STREAM_SPLIT -> plain(type, interleaved(in, type.width(), count), count, buffers);
      case DELTA_BINARY_PACKED -> {
        long[] values = deltas(in, count);
        if (type.physical() == Type.INT32) {
          Arrays.setAll(values, row -> (int) values[row]);
        }
        yield IntegerColumn.narrowest(values, count, null);
      }
      case DELTA_LENGTH_BYTE_ARRAY -> lengthsThenBytes(in, count);
      case DELTA_BYTE_ARRAY -> prefixed(deltas(in, count), lengthsThenBytes(in, count));
      default -> throw new IOException("its values have the unknown encoding " + encoding);
    };
  }

  static Column plain(LeafType type, ByteBuffer in, int count, PageBuffers buffers)
      throws IOException {
    long least =
        type.physical() == Type.BOOLEAN
            ? (count + 7) / 8
            : (long) count * (type.width() == 0 ? Integer.BYTES : type.width());
    if (least > in.remaining()) {
      throw new EOFException();
    }
    return switch (type.physical()) {
      case BOOLEAN -> {
        byte[] values = new byte[count];
        for (int row = 0; row < count; row++) {
          values[row] = (byte) (in.get(in.position() + (row >>> 3)) >> (row & 7) & 1);
        }
        yield new ByteColumn(values, count, null);
      }
      case INT32 -> {
        int[] values = buffers.ints(count);
        in.asIntBuffer().get(values, 0, count);
        yield narrowed(values, count, magnitude(values, count));
      }
      case INT64 -> {
        long[] values = buffers.longs(count);
        in.asLongBuffer().get(values, 0, count);
        IntegerColumn narrow = IntegerColumn.narrowest(values, count, null);
        yield narrow instanceof LongColumn
            ? new LongColumn(Arrays.copyOf(values, count), count, null)
            : narrow;
      }
      case FLOAT -> {
        double[] values = new double[count];
        Arrays.setAll(values, row -> in.getFloat(in.position() + row * Float.BYTES));
        yield new DoubleColumn(values, count, null);
      }
      case DOUBLE -> {
        double[] values = new double[count];
        in.asDoubleBuffer().get(values);
        yield new DoubleColumn(values, count, null);
      }
      case INT96, FIXED_LEN_BYTE_ARRAY -> {
        int[] offsets = new int[count + 1];
        Arrays.setAll(offsets, row -> row * type.width());
        yield new TextColumn(bytes(in, offsets[count]), offsets, count, null);
      }
      case BYTE_ARRAY -> lengthBeforeEach(in, count);
    };
  }

  private static int magnitude(int[] values, int count) {
    int bits = 0;
    for (int i = 0; i < count; i++) {
      bits |= values[i] ^ (values[i] >> 31);
    }
    return bits;
  }

  /** A copy of the values in the narrowest array that holds numbers of the given magnitude. */
  static IntegerColumn narrowed(int[] values, int count, int magnitude) {
    if (magnitude <= Byte.MAX_VALUE) {
      byte[] bytes = new byte[count];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) values[i];
      }
      return new ByteColumn(bytes, bytes.length, null);
    }
    if (magnitude <= Short.MAX_VALUE) {
      short[] shorts = new short[count];
      for (int i = 0; i < shorts.length; i++) {
        shorts[i] = (short) values[i];
      }
      return new ShortColumn(shorts, shorts.length, null);
    }
    return new IntColumn(Arrays.copyOf(values, count), count, null);
  }

  private static TextColumn lengthBeforeEach(ByteBuffer in, int count) {
    byte[] bytes = new byte[in.remaining() - count * Integer.BYTES];
    int[] offsets = new int[count + 1];
    byte[] page = in.array();
    int base = in.arrayOffset();
    for (int row = 0, at = in.position(); row < count; row++) {
      int length = in.getInt(at);
      System.arraycopy(page, base + at + Integer.BYTES, bytes, offsets[row], length);
      offsets[row + 1] = offsets[row] + length;
      at += Integer.BYTES + length;
    }
    return new TextColumn(bytes, offsets, count, null);
  }

  private static TextColumn lengthsThenBytes(ByteBuffer in, int count) throws IOException {
    long[] lengths = deltas(in, count);
    int[] offsets = new int[count + 1];
    for (int row = 0; row < count; row++) {
      int length = (int) lengths[row];
      if (length < 0 || length > in.remaining() - offsets[row]) {
        throw new EOFException();
      }
      offsets[row + 1] = offsets[row] + length;
    }
    return new TextColumn(bytes(in, offsets[count]), offsets, count, null);
  }

  /** Each value starts with some bytes of the one before it. */
  private static TextColumn prefixed(long[] prefixes, TextColumn suffixes) throws IOException {
    int[] from = suffixes.offsets();
    int[] offsets = new int[from.length];
    for (int row = 0; row < prefixes.length; row++) {
      int shared = (int) prefixes[row];
      if (shared < 0 || shared > offsets[row] - offsets[Math.max(0, row - 1)]) {
        throw new IOException("a value's prefix is longer than the value before it");
      }
      offsets[row + 1] = Codec.checkSize((long) offsets[row] + shared + from[row + 1] - from[row]);
    }
    byte[] bytes = new byte[offsets[prefixes.length]];
    for (int row = 0; row < prefixes.length; row++) {
      int shared = (int) prefixes[row];
      System.arraycopy(bytes, offsets[Math.max(0, row - 1)], bytes, offsets[row], shared);
      System.arraycopy(
          suffixes.bytes(), from[row], bytes, offsets[row] + shared, from[row + 1] - from[row]);
    }
    return new TextColumn(bytes, offsets, prefixes.length, null);
  }

  /** A first value and then blocks of differences, each block in small ones of their own width. */
  private static long[] deltas(ByteBuffer in, int count) throws IOException {
    long blockSize = Rle.readVarint(in);
    long parts = Rle.readVarint(in);
    if (Rle.readVarint(in) != count
        || parts <= 0
        || blockSize < parts
        || blockSize > Integer.MAX_VALUE) {
      throw new IOException("a page's differences do not match its header");
    }
    int partSize = (int) (blockSize / parts);
    long[] values = new long[count];
    values[0] = zigZag(in);
    for (int done = 1; done < count; ) {
      long least = zigZag(in);
      ByteBuffer widths = take(in, (int) parts);
      while (widths.hasRemaining() && done < count) {
        int width = widths.get();
        int wanted = Math.min(partSize, count - done);
        if (width < 0
            || width > Long.SIZE
            || (long) wanted * width > (long) in.remaining() * Byte.SIZE) {
          throw new EOFException();
        }
        addUp(in.array(), in.arrayOffset() + in.position(), width, least, values, done, wanted);
        in.position(
            in.position() + (int) Math.min(in.remaining(), (long) partSize * width / Byte.SIZE));
        done += wanted;
      }
    }
    return values;
  }

  private static void addUp(
      byte[] bytes, int from, int width, long least, long[] values, int at, int count) {
    long mask = width == Long.SIZE ? -1 : (1L << width) - 1;
    long bit = (long) from * Byte.SIZE;
    for (int i = at; i < at + count; i++, bit += width) {
      int index = (int) (bit >>> 3);
      int shift = (int) bit & 7;
      long packed = Rle.word(bytes, index) >>> shift;
      if (shift + width > Long.SIZE) {
        packed |= (long) bytes[index + Long.BYTES] << -shift;
      }
      values[i] = values[i - 1] + least + (packed & mask);
    }
  }

  private static long zigZag(ByteBuffer in) {
    long bits = Rle.readVarint(in);
    return (bits >>> 1) ^ -(bits & 1);
  }

  /** Undoes the storing of all first bytes, then all second bytes, and so on. */
  private static ByteBuffer interleaved(ByteBuffer in, int width, int count) {
    byte[] streams = bytes(in, Math.multiplyExact(width, count));
    byte[] values = new byte[streams.length];
    for (int stream = 0; stream < width; stream++) {
      for (int row = 0; row < count; row++) {
        values[row * width + stream] = streams[stream * count + row];
      }
    }
    return ByteBuffer.wrap(values).order(LITTLE_ENDIAN);
  }

  private static byte[] bytes(ByteBuffer in, int length) {
    ByteBuffer part = take(in, length);
    return Arrays.copyOfRange(part.array(), part.arrayOffset(), part.arrayOffset() + length);
  }

  /** The next bytes, which the buffer then moves past. */
  static ByteBuffer take(ByteBuffer in, int length) {
    ByteBuffer part = in.slice(in.position(), length).order(LITTLE_ENDIAN);
    in.position(in.position() + length);
    return part;
  }
}
