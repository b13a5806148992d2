package dev.paceline.plan.internal.hash;

/** The ids of a join's keys in an array with a place for each word of their range. */
final class DirectKeys implements KeyIds {
  private static final int MAX_PLACES_PER_ROW = 4;
  private static final int ALWAYS_AFFORDABLE_PLACES = 1 << 14;
  private static final int MAX_PLACES = 1 << 28;

  /**
   * The id plus one of word {@code base + i}, or zero. The first is free, for words out of range.
   */
  private final int[] entries;

  private final long base;
  private final int size;

  /** Numbers the words other than null in order of first appearance, and writes each one's id. */
  DirectKeys(long[] words, WordRange range, int[] ids) {
    base = range.min() - 1;
    entries = new int[(int) (range.max() - base) + 1];
    size = number(words, ids);
  }

  private int number(long[] words, int[] ids) {
    int known = 0;
    for (int i = 0; i < words.length; i++) {
      int at = place(words[i]);
      if (entries[at] == 0 && at != 0) {
        entries[at] = ++known;
      }
      ids[i] = entries[at] - 1;
    }
    return known;
  }

  static boolean suit(WordRange range, int rows) {
    long last = range.max() - range.min();
    return !range.isEmpty()
        && last >= 0
        && last
            < Math.min(
                MAX_PLACES, Math.max(ALWAYS_AFFORDABLE_PLACES, (long) MAX_PLACES_PER_ROW * rows));
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int find(long[][] words, int count, int[] positions, int[] ids) {
    long[] key = words[0];
    for (int i = 0; i < count; i++) {
      ids[i] = entries[place(key[i])] - 1;
    }
    return KeyIds.dropAbsent(KeyIds.everyPosition(positions, count), count, ids);
  }

  private int place(long word) {
    long at = word - base;
    return (int) (at & ~((at | (entries.length - 1 - at)) >> 63));
  }
}
