package dev.paceline.formats.internal.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes at once, as a little-endian long. */
public final class EightBytes {
  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final long LOW_BITS = 0x0101010101010101L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private EightBytes() {}

  public static long at(byte[] bytes, int index) {
    return (long) LONGS.get(bytes, index);
  }

  /** Fewer than eight bytes, followed by zeros. */
  public static long partial(byte[] bytes, int from, int to) {
    long word = 0;
    for (int at = to - 1; at >= from; at--) {
      word = word << Byte.SIZE | (bytes[at] & 0xFF);
    }
    return word;
  }

  public static long repeat(int value) {
    return LOW_BITS * (value & 0xFF);
  }

  /**
   * Sets the high bit of each byte that is below a bound, given as a {@link #repeat}ed byte of up
   * to 128. It may also be set in a byte that follows such a byte, and the other bits mean nothing.
   */
  public static long below(long word, long bound) {
    return (word - bound) & ~word;
  }

  /** As {@link #below}, for the bytes that equal a {@link #repeat}ed one. */
  public static long equal(long word, long wanted) {
    return below(word ^ wanted, LOW_BITS);
  }

  /** Packs the high bits of the eight bytes into the lowest byte. */
  public static long packHighBits(long word) {
    return ((word & HIGH_BITS) * 0x0002040810204081L) >>> 56;
  }
}
