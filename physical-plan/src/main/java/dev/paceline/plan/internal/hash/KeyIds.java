package dev.paceline.plan.internal.hash;

import java.util.Arrays;

/** Numbers the keys of a join table from zero, in the cheapest way that their words allow. */
interface KeyIds {
  int size();

  /**
   * Writes the position and id of each key that is here, and returns their number. It may overwrite
   * the words. Any number of threads may call it.
   */
  int find(long[][] words, int count, int[] positions, int[] ids);

  /** Numbers the keys of all rows, and writes each row's id or {@link Words#NO_ID}. */
  static KeyIds of(long[][] words, KeyBitmap[] bitmaps, int[] ids) {
    if (words.length == 0) {
      return new Keyless(Math.min(1, ids.length));
    }
    KeyBitmap first = bitmaps[0];
    if (words.length > 1 || !first.isExact()) {
      WordIndex index = WordIndex.create(words.length, ids.length);
      index.insert(words, ids.length, ids);
      return new Indexed(first, index);
    }
    if (DirectKeys.suit(first.range(), ids.length)) {
      return new DirectKeys(words[0], first.range(), ids);
    }
    Ranked ranked = new Ranked(first);
    ranked.number(words[0], ids);
    return ranked;
  }

  /** All rows have the one empty key. */
  record Keyless(int size) implements KeyIds {
    @Override
    public int find(long[][] words, int count, int[] positions, int[] ids) {
      everyPosition(positions, count);
      Arrays.fill(ids, 0, count, 0);
      return count;
    }
  }

  /** A key's id is its rank in an exact bitmap. */
  final class Ranked implements KeyIds {
    private final KeyBitmap bitmap;
    private final int[] ranks;

    private Ranked(KeyBitmap bitmap) {
      this.bitmap = bitmap;
      ranks = bitmap.ranks();
    }

    private void number(long[] words, int[] ids) {
      for (int row = 0; row < ids.length; row++) {
        ids[row] = bitmap.rank(ranks, words[row]);
      }
    }

    @Override
    public int size() {
      return ranks[ranks.length - 1];
    }

    @Override
    public int find(long[][] words, int count, int[] positions, int[] ids) {
      long[] key = words[0];
      int candidates = bitmap.select(key, count, positions);
      for (int i = 0; i < candidates; i++) {
        ids[i] = bitmap.rank(ranks, key[positions[i]]);
      }
      return dropAbsent(positions, candidates, ids);
    }
  }

  /** The general way: an index, behind the bitmap of the first column. */
  record Indexed(KeyBitmap bitmap, WordIndex index) implements KeyIds {
    @Override
    public int size() {
      return index.size();
    }

    @Override
    public int find(long[][] words, int count, int[] positions, int[] ids) {
      int candidates = bitmap.select(words[0], count, positions);
      for (int k = 0; candidates < count && k < words.length; k++) {
        long[] key = words[k];
        for (int i = 0; i < candidates; i++) {
          key[i] = key[positions[i]];
        }
      }
      index.find(words, candidates, ids);
      return dropAbsent(positions, candidates, ids);
    }
  }

  static int[] everyPosition(int[] positions, int count) {
    for (int i = 0; i < count; i++) {
      positions[i] = i;
    }
    return positions;
  }

  /** Closes the gaps that {@link Words#NO_ID} leaves in both arrays, and returns what remains. */
  static int dropAbsent(int[] positions, int candidates, int[] ids) {
    int found = 0;
    while (found < candidates && ids[found] != Words.NO_ID) {
      found++;
    }
    for (int i = found; i < candidates; i++) {
      int id = ids[i];
      positions[found] = positions[i];
      ids[found] = id;
      found += ~id >>> 31;
    }
    return found;
  }
}
