package dev.paceline.plan.internal.hash;

/**
 * Numbers distinct keys from zero, in order of first appearance. {@code words[k][i]} is column
 * {@code k} of key {@code i}.
 *
 * <p>One thread inserts; once it has finished, any number may call {@link #find}.
 */
interface WordIndex {
  /** An empty index. The number of keys is a hint, and zero if unknown. */
  static WordIndex create(int width, int expectedKeys) {
    return width == 1 ? new LongIndex(expectedKeys) : new PackedIndex(width, expectedKeys);
  }

  int size();

  /** Writes each key's id, which is new if the key is. */
  void insert(long[][] words, int count, int[] ids);

  /** Writes each key's id or {@link Words#NO_ID}. It may overwrite the words. */
  void find(long[][] words, int count, int[] ids);

  /** The keys by id, in new arrays. */
  long[][] keys();
}
