package dev.paceline.plan.internal.function.support;

import dev.paceline.plan.internal.runtime.Text;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Steps through valid UTF-8 by character, eight bytes at a time while they are ASCII. */
public final class Utf8 {
  /** The top bit of each byte of a word. */
  public static final long HIGH_BITS = 0x8080808080808080L;

  /** Times a byte, it gives a word of eight such bytes. */
  public static final long EACH_BYTE = 0x0101010101010101L;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Utf8() {}

  /** Eight bytes, the first of them lowest. */
  public static long word(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  public static void setWord(byte[] bytes, int at, long word) {
    WORDS.set(bytes, at, word);
  }

  /** The next eight bytes, with zeros for those at or after {@code end}. */
  public static long wordBefore(byte[] bytes, int at, int end) {
    if (end - at >= Long.BYTES) {
      return word(bytes, at);
    }
    if (bytes.length - at >= Long.BYTES) {
      return word(bytes, at) & ((1L << (8 * (end - at))) - 1);
    }
    long word = 0;
    for (int last = end - 1; last >= at; last--) {
      word = (word << 8) | (bytes[last] & 0xFF);
    }
    return word;
  }

  public static boolean isContinuation(byte unit) {
    return unit < (byte) 0xC0;
  }

  /** The bytes in the character that starts with the given one. */
  public static int width(byte lead) {
    return lead >= 0 ? 1 : Integer.numberOfLeadingZeros(~lead) - 24;
  }

  public static int codePoint(byte[] bytes, int at) {
    int width = width(bytes[at]);
    int value = width == 1 ? bytes[at] : bytes[at] & (0x7F >> width);
    for (int i = 1; i < width; i++) {
      value = (value << 6) | (bytes[at + i] & 0x3F);
    }
    return value;
  }

  public static int length(Text text) {
    return length(text.bytes(), text.start(), text.end());
  }

  public static int length(byte[] bytes, int from, int to) {
    int length = to - from;
    for (int at = from; at < to; at += Long.BYTES) {
      long word = wordBefore(bytes, at, to);
      length -= Long.bitCount(word & ~(word << 1) & HIGH_BITS);
    }
    return length;
  }

  /** The offset some characters after {@code from}, or the text's end if that comes first. */
  public static int skip(Text text, int from, long characters) {
    byte[] bytes = text.bytes();
    int end = text.end();
    if (characters >= end - from) {
      return end;
    }
    int at = from;
    int left = (int) Math.max(0, characters);
    while (left > 0 && at < end) {
      if ((wordBefore(bytes, at, end) & HIGH_BITS) == 0) {
        int step = Math.min(left, Long.BYTES);
        at += step;
        left -= step;
      } else {
        at += width(bytes[at]);
        left--;
      }
    }
    return Math.min(at, end);
  }

  /** The offset of the character that ends at the given one. */
  public static int previous(byte[] bytes, int end) {
    int at = end - 1;
    while (isContinuation(bytes[at])) {
      at--;
    }
    return at;
  }
}
