package dev.paceline.rdd.internal.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * LZ4's block format. The libraries for it either bring native code or call {@code
 * sun.misc.Unsafe}, about which Java 24 and later warn on the host's console.
 *
 * <p>A block is a series of sequences: a token with two lengths, literal bytes, and the distance
 * back to bytes that are repeated. The last sequence has only literals.
 */
final class Lz4 {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int MIN_MATCH = 4;
  private static final int MAX_DISTANCE = 0xFFFF;

  /** A token's length of this value goes on in further bytes. */
  private static final int LONG_LENGTH = 15;

  /** No match starts this near the end. The format asks for 12, and two words are read at once. */
  private static final int TAIL = 16;

  /** Shorter matches than six bytes abound in columns of numbers, and save less than they cost. */
  private static final int UNHASHED_BITS = 16;

  private static final int HASH_BITS = 12;

  /** The search takes longer steps after this power of two of misses in a row. */
  private static final int PATIENCE_BITS = 4;

  private Lz4() {}

  /** The room that {@link #compress} needs for so many bytes. */
  static int room(int length) {
    return Math.toIntExact(length + length / 255L + 2 * TAIL);
  }

  /** Writes the block from {@code at} on, and returns its end. */
  static int compress(byte[] raw, byte[] packed, int at) {
    int[] lastSeen = new int[1 << HASH_BITS];
    int limit = raw.length - TAIL;
    int pending = 0;
    for (int next = 1, misses = 0; next < limit; ) {
      long start = word(raw, next) << UNHASHED_BITS;
      int slot = (int) ((start * 0x9E3779B97F4A7C15L) >>> -HASH_BITS);
      int earlier = lastSeen[slot];
      lastSeen[slot] = next;
      if (next - earlier > MAX_DISTANCE || word(raw, earlier) << UNHASHED_BITS != start) {
        next += 1 + (misses++ >>> PATIENCE_BITS);
        continue;
      }
      int length = commonLength(raw, earlier, next, limit);
      int token = at;
      at = writeLiterals(raw, pending, next, packed, at);
      packed[token] |= (byte) Math.min(LONG_LENGTH, length - MIN_MATCH);
      packed[at++] = (byte) (next - earlier);
      packed[at++] = (byte) ((next - earlier) >>> Byte.SIZE);
      at = writeLength(length - MIN_MATCH, packed, at);
      next += length;
      pending = next;
      misses = 0;
    }
    return writeLiterals(raw, pending, raw.length, packed, at);
  }

  /** Fills {@code raw} from the intact block that starts at {@code at}. */
  static void decompress(byte[] packed, int at, byte[] raw) {
    for (int filled = 0; ; ) {
      int token = packed[at++] & 0xFF;
      int literals = token >>> 4;
      for (boolean more = literals == LONG_LENGTH; more; more = packed[at++] == -1) {
        literals += packed[at] & 0xFF;
      }
      copy(packed, at, raw, filled, literals);
      at += literals;
      filled += literals;
      if (filled == raw.length) {
        return;
      }
      int from = filled - ((packed[at] & 0xFF) | (packed[at + 1] & 0xFF) << Byte.SIZE);
      at += 2;
      int length = token & LONG_LENGTH;
      for (boolean more = length == LONG_LENGTH; more; more = packed[at++] == -1) {
        length += packed[at] & 0xFF;
      }
      // A match may overlap itself, and then each copy doubles what can be copied next.
      for (int end = filled + length + MIN_MATCH, count; filled < end; filled += count) {
        count = Math.min(end - filled, filled - from);
        copy(raw, from, raw, filled, count);
      }
    }
  }

  private static int commonLength(byte[] raw, int earlier, int next, int limit) {
    int length = 0;
    for (; next + length < limit; length += Long.BYTES) {
      long difference = word(raw, earlier + length) ^ word(raw, next + length);
      if (difference != 0) {
        return length + Long.numberOfTrailingZeros(difference) / Byte.SIZE;
      }
    }
    return length;
  }

  private static int writeLiterals(byte[] raw, int from, int to, byte[] packed, int at) {
    packed[at] = (byte) (Math.min(LONG_LENGTH, to - from) << 4);
    int start = writeLength(to - from, packed, at + 1);
    copy(raw, from, packed, start, to - from);
    return start + to - from;
  }

  private static int writeLength(int length, byte[] packed, int at) {
    for (int rest = length - LONG_LENGTH; rest >= 0; rest -= 0xFF) {
      packed[at++] = (byte) Math.min(rest, 0xFF);
    }
    return at;
  }

  /** May write past the bytes asked for, since moving two words costs less than the call. */
  private static void copy(byte[] source, int from, byte[] target, int to, int count) {
    if (count <= TAIL && source.length - from >= TAIL && target.length - to >= TAIL) {
      long second = word(source, from + Long.BYTES);
      LONGS.set(target, to, word(source, from));
      LONGS.set(target, to + Long.BYTES, second);
    } else {
      System.arraycopy(source, from, target, to, count);
    }
  }

  private static long word(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }
}
