package dev.paceline.plan.internal.function.pattern;

import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;

/**
 * A text to search for. It tests eight places at once for its first and last byte, and compares in
 * full only where both match, which in natural text is seldom.
 */
public final class Needle {
  public static final int ABSENT = -1;

  private final byte[] bytes;
  private final long firstBytes;
  private final long lastBytes;

  /** The first eight bytes, and a mask for as many of them as there are. */
  private final long head;

  private final long headMask;

  Needle(byte[] bytes) {
    this.bytes = bytes;
    int size = bytes.length;
    firstBytes = size == 0 ? 0 : Utf8.EACH_BYTE * (bytes[0] & 0xFF);
    lastBytes = size == 0 ? 0 : Utf8.EACH_BYTE * (bytes[size - 1] & 0xFF);
    head = Utf8.wordBefore(bytes, 0, size);
    headMask = size >= Long.BYTES ? -1 : (1L << (8 * size)) - 1;
  }

  public static Needle of(Text text) {
    return new Needle(text.copy().bytes());
  }

  /** The length in bytes. */
  public int size() {
    return bytes.length;
  }

  /** The first offset from which the needle lies wholly in the range, or {@link #ABSENT}. */
  public int find(byte[] haystack, int from, int to) {
    int size = bytes.length;
    if (size == 0) {
      return from;
    }
    int last = to - size;
    // Words may reach past the range, into other rows, but not past the array.
    int lastByWords = Math.min(last, haystack.length - size - Long.BYTES + 1);
    int at = from;
    for (; at <= lastByWords; at += Long.BYTES) {
      long differences =
          (Utf8.word(haystack, at) ^ firstBytes) | (Utf8.word(haystack, at + size - 1) ^ lastBytes);
      long candidates = (differences - Utf8.EACH_BYTE) & ~differences & Utf8.HIGH_BITS;
      for (; candidates != 0; candidates &= candidates - 1) {
        int candidate = at + (Long.numberOfTrailingZeros(candidates) >>> 3);
        if (candidate <= last && isAt(haystack, candidate)) {
          return candidate;
        }
      }
    }
    for (; at <= last; at++) {
      if (isAt(haystack, at)) {
        return at;
      }
    }
    return ABSENT;
  }

  /** Whether the needle starts at an offset that leaves room for it. */
  public boolean isAt(byte[] haystack, int at) {
    int size = bytes.length;
    if (haystack.length - at >= Long.BYTES) {
      if ((Utf8.word(haystack, at) & headMask) != head) {
        return false;
      }
      if (size <= Long.BYTES) {
        return true;
      }
    }
    return Arrays.equals(bytes, 0, size, haystack, at, at + size);
  }
}
