package dev.paceline.plan.internal.function.cast;

import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Text;

/** Longs as letters that sort as the numbers do, for the types that are packed into text. */
final class PackedLongs {
  static final int SIZE = 11;

  private static final int BITS = 6;

  private PackedLongs() {}

  static TextBuffer append(TextBuffer out, long value) {
    for (int letter = SIZE - 1; letter >= 0; letter--) {
      out.appendCodePoint(
          '0' + (int) (((value ^ Long.MIN_VALUE) >>> (BITS * letter)) & ((1 << BITS) - 1)));
    }
    return out;
  }

  static long read(Text text, int offset) {
    long value = 0;
    for (int letter = 0; letter < SIZE; letter++) {
      value = (value << BITS) | (text.bytes()[text.start() + offset + letter] - '0');
    }
    return value ^ Long.MIN_VALUE;
  }
}
