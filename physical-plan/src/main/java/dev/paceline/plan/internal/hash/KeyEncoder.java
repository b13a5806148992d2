package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns one key column into {@link Words}, for one task. */
final class KeyEncoder {
  private static final long UNSEEN = -1;

  private final KeyDomain domain;
  private final boolean add;
  private final long nullWord;

  private @Nullable TextColumn dictionary;
  private long[] wordsByCode = {};

  private KeyEncoder(KeyDomain domain, boolean add, long nullWord) {
    this.domain = domain;
    this.add = add;
    this.nullWord = nullWord;
  }

  /** For keys that go into a table. */
  static KeyEncoder adding(KeyDomain domain) {
    return new KeyEncoder(domain, true, Words.NULL);
  }

  /** For keys that are only looked up. */
  static KeyEncoder finding(KeyDomain domain, boolean nullsMatch) {
    return new KeyEncoder(domain, false, nullsMatch ? Words.NULL : Words.ABSENT);
  }

  void encode(Vector vector, int count, long[] words) {
    Column column = vector.column();
    Selection selection = vector.selection();
    if (column instanceof IntegerColumn) {
      vector.readLongs(count, words);
      if (column instanceof LongColumn) {
        escapeReserved(words, count);
      }
    } else if (column instanceof DictionaryColumn encoded) {
      vector.readLongs(count, words);
      translateCodes(encoded.dictionary(), vector.hasSmallDictionary(), words, count);
    } else if (column instanceof TextColumn text) {
      for (int i = 0; i < count; i++) {
        words[i] = selection.row(i);
      }
      domain.words(text, words, count, add);
    } else if (column instanceof DoubleColumn doubles) {
      for (int i = 0; i < count; i++) {
        words[i] = domain.word(Numerics.keyBits(doubles.getDouble(selection.row(i))), add);
      }
    } else {
      for (int i = 0; i < count; i++) {
        words[i] = domain.word(((WideColumn) column).get(selection.row(i)), add);
      }
    }
    vector.replaceNulls(count, words, nullWord);
  }

  private void escapeReserved(long[] words, int count) {
    for (int i = 0; i < count; i++) {
      if (words[i] < Words.FIRST_PLAIN) {
        words[i] = domain.word(words[i], add);
      }
    }
  }

  /** Hashes each entry of a dictionary at most once, however many rows use it. */
  private void translateCodes(
      TextColumn entries, boolean worthRemembering, long[] codes, int count) {
    if (entries != dictionary) {
      if (!worthRemembering) {
        domain.words(entries, codes, count, add);
        return;
      }
      dictionary = entries;
      wordsByCode = new long[entries.length()];
      Arrays.fill(wordsByCode, UNSEEN);
    }
    for (int i = translateSeen(codes, 0, count); i < count; i = translateSeen(codes, i, count)) {
      wordsByCode[(int) codes[i]] = domain.word(entries, (int) codes[i], add);
    }
  }

  /** Stops at the first unseen code, so that the hot loop holds no call. */
  private int translateSeen(long[] codes, int from, int count) {
    long[] known = wordsByCode;
    for (int i = from; i < count; i++) {
      long word = known[(int) codes[i]];
      if (word == UNSEEN) {
        return i;
      }
      codes[i] = word;
    }
    return count;
  }
}
