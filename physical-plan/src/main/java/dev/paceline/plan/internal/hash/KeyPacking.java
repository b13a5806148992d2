package dev.paceline.plan.internal.hash;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Packs several key columns of known ranges into one word, as the digits of a mixed-radix number.
 */
final class KeyPacking {
  /** The values of an open digit reach about this far in the packed word. */
  private static final long OPEN_REACH = 1L << 60;

  /** Each digit's values run from {@code base} to {@code base + span - 1}; {@code span} is null. */
  private record Digit(int column, long base, long span, boolean nullable, long weight) {
    boolean holds(WordRange range) {
      return (nullable || !range.hasNull())
          && (range.isEmpty() || (range.min() >= base && range.max() < base + span));
    }
  }

  /** From the least significant to the most. */
  private final Digit[] digits;

  private KeyPacking(Digit[] digits) {
    this.digits = digits;
  }

  /**
   * A packing with room for both sets of keys and some to spare, unless that takes over 63 bits.
   *
   * <p>The most significant digit is open: it gets all the room that is left, which leaves the
   * packed keys no less dense. That place goes to a column that has outgrown the last packing, as a
   * date does again and again in a log.
   */
  static @Nullable KeyPacking covering(
      long[][] known, int knownCount, long[][] added, int addedCount, @Nullable KeyPacking last) {
    WordRange[] ranges = new WordRange[known.length];
    Arrays.setAll(
        ranges, i -> WordRange.of(known[i], knownCount).union(WordRange.of(added[i], addedCount)));
    int open = last == null ? ranges.length - 1 : last.outgrown(ranges);
    Digit[] digits = new Digit[ranges.length];
    try {
      long weight = 1;
      for (int place = 0; place < digits.length; place++) {
        boolean isLast = place == digits.length - 1;
        int column = isLast ? open : place < open ? place : place + 1;
        WordRange range = ranges[column];
        long least = range.isEmpty() ? 0 : range.min();
        long needed =
            range.isEmpty() ? 1 : Math.addExact(Math.subtractExact(range.max(), least), 1);
        // Null comes after all values, where it would lie far from the keys of an open digit.
        long spare =
            isLast && !range.hasNull()
                ? Math.max(needed / 2, OPEN_REACH / weight - needed)
                : needed / 2;
        long span = Math.addExact(needed, spare);
        long base = Math.subtractExact(least, spare / 4);
        if (base < Words.FIRST_PLAIN || base > Long.MAX_VALUE - span) {
          return null;
        }
        digits[place] = new Digit(column, base, span, range.hasNull(), weight);
        weight = Math.multiplyExact(weight, Math.addExact(span, range.hasNull() ? 1 : 0));
      }
    } catch (ArithmeticException tooWide) {
      return null;
    }
    return new KeyPacking(digits);
  }

  /** The most significant column that no longer fits. */
  private int outgrown(WordRange[] ranges) {
    int place = digits.length - 1;
    while (place > 0 && digits[place].holds(ranges[digits[place].column()])) {
      place--;
    }
    return digits[place].column();
  }

  /**
   * Packs keys, giving a negative word for each that is out of range.
   *
   * @return whether all were in range
   */
  boolean pack(long[][] words, int count, long[] packed) {
    long signs = 0;
    for (int place = 0; place < digits.length; place++) {
      Digit digit = digits[place];
      signs = addDigit(digit, words[digit.column()], count, packed, place == 0 ? 0 : -1);
    }
    return signs >= 0;
  }

  /** Packs keys into the array of one of their own columns, and returns that. */
  long[] packInPlace(long[][] words, int count) {
    long[] packed = words[digits[0].column()];
    pack(words, count, packed);
    return packed;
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
    for (int place = digits.length - 1; place >= 0; place--) {
      Digit digit = digits[place];
      long[] values = place == 0 ? packed : new long[count];
      for (int i = 0; i < count; i++) {
        long value = place == 0 ? packed[i] : packed[i] / digit.weight();
        packed[i] -= value * digit.weight();
        values[i] = value == digit.span() ? Words.NULL : digit.base() + value;
      }
      words[digit.column()] = values;
    }
    return words;
  }
}
