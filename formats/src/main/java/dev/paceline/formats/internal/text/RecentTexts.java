package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.formats.internal.io.EightBytes;

/**
 * Remembers the codes of short texts, so that most values of a repetitive column are found with no
 * loop and no branch on their length.
 */
final class RecentTexts {
  private static final int WORDS = FieldBlock.SLACK / Long.BYTES;
  private static final int MAX_LENGTH = WORDS * Long.BYTES;
  private static final int MAX_SLOT_BITS = 8;

  /** For each length, the bytes of each word that belong to the text. */
  private static final long[] MASKS = masks();

  /** A slot has a text's words, and then its code above its length plus one. */
  private final long[] slots;

  private final int slotBits;

  /** A table of thousands of columns has chunks of few rows, and so gets few slots for each. */
  RecentTexts(int expectedRows) {
    slotBits =
        Math.min(MAX_SLOT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(expectedRows / 16 + 1));
    slots = new long[(WORDS + 1) << slotBits];
  }

  private static long[] masks() {
    long[] masks = new long[WORDS * (MAX_LENGTH + 1)];
    for (int i = 0; i < masks.length; i++) {
      int bytes = i / WORDS - Long.BYTES * (i % WORDS);
      masks[i] = bytes <= 0 ? 0 : bytes >= Long.BYTES ? -1 : (1L << (Byte.SIZE * bytes)) - 1;
    }
    return masks;
  }

  /** As {@link TextInterner#intern}, for a field of a {@link FieldBlock}. */
  int intern(TextInterner dictionary, byte[] bytes, int start, int length) {
    if (length > MAX_LENGTH) {
      return dictionary.intern(bytes, start, start + length);
    }
    long first = EightBytes.at(bytes, start) & MASKS[WORDS * length];
    long second = EightBytes.at(bytes, start + Long.BYTES) & MASKS[WORDS * length + 1];
    long third = EightBytes.at(bytes, start + 2 * Long.BYTES) & MASKS[WORDS * length + 2];
    long hash =
        (first + Long.rotateLeft(second, 21) + Long.rotateLeft(third, 43)) * 0x9E3779B97F4A7C15L;
    int slot = (WORDS + 1) * (int) (hash >>> (Long.SIZE - slotBits));
    long tag = slots[slot + WORDS];
    if (((slots[slot] ^ first)
            | (slots[slot + 1] ^ second)
            | (slots[slot + 2] ^ third)
            | ((int) tag ^ (length + 1)))
        == 0) {
      return (int) (tag >>> Integer.SIZE);
    }
    int code = dictionary.intern(bytes, start, start + length);
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = third;
    slots[slot + WORDS] = (long) code << Integer.SIZE | (length + 1);
    return code;
  }
}
