package dev.paceline.formats.internal.parquet;

import dev.paceline.formats.internal.io.EightBytes;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Parquet's mixture of repeated and bit-packed runs, for levels and dictionary codes. */
final class Rle {
  private static final int GROUP = 8;

  /** Old readers expect the header of a bit-packed run to be one byte. */
  private static final int MAX_GROUPS = 63;

  private Rle() {}

  static int width(int highest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(highest);
  }

  /** Whether the first run is {@code count} times the value, as in a page without nulls. */
  static boolean isOneRun(ByteBuffer encoded, int width, int value, int count) {
    ByteBuffer in = encoded.duplicate();
    long header = in.hasRemaining() ? readVarint(in) : 1;
    return (header & 1) == 0 && header >>> 1 >= count && repeated(in, width) == value;
  }

  static int[] decode(ByteBuffer in, int width, int count) throws IOException {
    int[] values = new int[count];
    decode(in, width, count, values);
    return values;
  }

  static void decode(ByteBuffer in, int width, int count, int[] values) throws IOException {
    if (width < 0 || width > Integer.SIZE) {
      throw new IOException("a page has values of " + width + " bits");
    }
    for (int done = 0; done < count; ) {
      long header = readVarint(in);
      boolean packed = (header & 1) != 0;
      long length = (header >>> 1 & Integer.MAX_VALUE) * (packed ? GROUP : 1);
      int wanted = (int) Math.min(count - done, length);
      if (packed) {
        // The padding of the last run may be left out.
        int from = in.arrayOffset() + in.position();
        if ((long) wanted * width > (long) in.remaining() * Byte.SIZE) {
          throw new EOFException();
        }
        unpack(in.array(), from, width, values, done, wanted);
        in.position(in.position() + (int) Math.min(in.remaining(), length / GROUP * width));
      } else {
        int value = repeated(in, width);
        if (width(value) > width) {
          throw new IOException("a page has a value of more than its " + width + " bits");
        }
        Arrays.fill(values, done, done + wanted, value);
      }
      done += wanted;
    }
  }

  private static int repeated(ByteBuffer in, int width) {
    int value = 0;
    for (int shift = 0; shift < width; shift += Byte.SIZE) {
      value |= (in.get() & 0xFF) << shift;
    }
    return value;
  }

  private static void unpack(byte[] bytes, int from, int width, int[] into, int at, int count) {
    long mask = (1L << width) - 1;
    boolean roomy = from + (long) count * width / Byte.SIZE + Long.BYTES <= bytes.length;
    long bit = (long) from * Byte.SIZE;
    for (int i = at; i < at + count; i++, bit += width) {
      int index = (int) (bit >>> 3);
      into[i] =
          (int) ((roomy ? EightBytes.at(bytes, index) : word(bytes, index)) >>> (bit & 7) & mask);
    }
  }

  /** Eight bytes, with zeros beyond the end of the array. */
  static long word(byte[] bytes, int index) {
    return index <= bytes.length - Long.BYTES
        ? EightBytes.at(bytes, index)
        : EightBytes.partial(bytes, index, bytes.length);
  }

  static long readVarint(ByteBuffer in) {
    long value = 0;
    byte next = -1;
    for (int shift = 0; next < 0; shift += 7) {
      next = in.get();
      value |= (next & 0x7FL) << shift;
    }
    return value;
  }

  static byte[] encode(int[] values, int count, int width) {
    ByteBuffer out = ByteBuffer.allocate((count / GROUP + 2) * (width + Long.BYTES));
    for (int at = 0; at < count; ) {
      int run = runLength(values, at, count);
      if (run >= GROUP || at + run == count) {
        writeVarint(out, run << 1);
        for (int shift = 0; shift < width; shift += Byte.SIZE) {
          out.put((byte) (values[at] >>> shift));
        }
        at += run;
        continue;
      }
      int groups = 1;
      while (groups < MAX_GROUPS
          && at + groups * GROUP < count
          && runLength(values, at + groups * GROUP, count) < 2 * GROUP) {
        groups++;
      }
      writeVarint(out, groups << 1 | 1);
      pack(out, values, at, at + groups * GROUP, count, width);
      at += groups * GROUP;
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Packs a whole number of groups, with zeros for the values from {@code count} on. */
  static void pack(ByteBuffer out, int[] values, int from, int to, int count, int width) {
    long pending = 0;
    int bits = 0;
    for (int i = from; i < to; i++) {
      pending |= (i < count ? (long) values[i] : 0) << bits;
      for (bits += width; bits >= Byte.SIZE; bits -= Byte.SIZE) {
        out.put((byte) pending);
        pending >>>= Byte.SIZE;
      }
    }
  }

  private static int runLength(int[] values, int from, int count) {
    int to = from + 1;
    while (to < count && values[to] == values[from]) {
      to++;
    }
    return to - from;
  }

  private static void writeVarint(ByteBuffer out, int value) {
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }
}
