package dev.paceline.plan.internal.hash;

import org.jspecify.annotations.Nullable;

/**
 * Packs several key columns of known ranges into one word, as the digits of a mixed-radix number.
 */
final class KeyPacking {
  /** Each digit's values run from {@code base} to {@code base + span - 1}; {@code span} is null. */
  private record Digit(long base, long span, boolean nullable, long weight) {}

  private final Digit[] digits;

  private KeyPacking(Digit[] digits) {
    this.digits = digits;
  }

  /**
   * A packing with room for both sets of keys and some to spare, unless that takes over 63 bits.
   */
  static @Nullable KeyPacking covering(
      long[][] known, int knownCount, long[][] added, int addedCount) {
    Digit[] digits = new Digit[known.length];
    try {
      long weight = 1;
      for (int column = 0; column < digits.length; column++) {
        WordRange range =
            WordRange.of(known[column], knownCount).union(WordRange.of(added[column], addedCount));
        long needed =
            range.isEmpty() ? 1 : Math.addExact(Math.subtractExact(range.max(), range.min()), 1);
        long span = Math.addExact(needed, needed / 2 + needed / 8);
        long base = range.isEmpty() ? 0 : Math.subtractExact(range.min(), needed / 8);
        if (base < Words.FIRST_PLAIN || base > Long.MAX_VALUE - span) {
          return null;
        }
        digits[column] = new Digit(base, span, range.hasNull(), weight);
        weight = Math.multiplyExact(weight, Math.addExact(span, range.hasNull() ? 1 : 0));
      }
    } catch (ArithmeticException tooWide) {
      return null;
    }
    return new KeyPacking(digits);
  }

  /**
   * Packs keys, giving a negative word for each that is out of range. {@code packed} may be the
   * first column's own array.
   *
   * @return whether all were in range
   */
  boolean pack(long[][] words, int count, long[] packed) {
    long signs = 0;
    for (int column = 0; column < digits.length; column++) {
      signs = addDigit(digits[column], words[column], count, packed, column == 0 ? 0 : -1);
    }
    return signs >= 0;
  }

  private static long addDigit(Digit digit, long[] words, int count, long[] packed, long keptBits) {
    long base = digit.base();
    long span = digit.span();
    long weight = digit.weight();
    long signs = 0;
    if (digit.nullable()) {
      for (int i = 0; i < count; i++) {
        long before = packed[i] & keptBits;
        boolean isNull = words[i] == Words.NULL;
        long value = isNull ? span : words[i] - base;
        long misfit = isNull ? before : before | value | (span - 1 - value);
        packed[i] = (before + value * weight) | (misfit & Long.MIN_VALUE);
        signs |= misfit;
      }
    } else {
      for (int i = 0; i < count; i++) {
        long before = packed[i] & keptBits;
        long value = words[i] - base;
        long misfit = before | value | (span - 1 - value);
        packed[i] = (before + value * weight) | (misfit & Long.MIN_VALUE);
        signs |= misfit;
      }
    }
    return signs;
  }

  /** The columns of packed keys. It overwrites the array. */
  long[][] unpack(long[] packed, int count) {
    long[][] words = new long[digits.length][];
    for (int column = digits.length - 1; column >= 0; column--) {
      Digit digit = digits[column];
      long[] values = column == 0 ? packed : new long[count];
      for (int i = 0; i < count; i++) {
        long value = column == 0 ? packed[i] : packed[i] / digit.weight();
        packed[i] -= value * digit.weight();
        values[i] = value == digit.span() ? Words.NULL : digit.base() + value;
      }
      words[column] = values;
    }
    return words;
  }
}
