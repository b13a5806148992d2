package dev.paceline.plan.internal.hash;

/** The least and greatest of some words other than null, and whether null is among them. */
record WordRange(long min, long max, boolean hasNull) {
  static WordRange of(long[] words, int count) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    boolean hasNull = false;
    for (int i = 0; i < count; i++) {
      long word = words[i];
      if (word == Words.NULL) {
        hasNull = true;
      } else {
        min = Math.min(min, word);
        max = Math.max(max, word);
      }
    }
    return new WordRange(min, max, hasNull);
  }

  boolean isEmpty() {
    return min > max;
  }

  WordRange union(WordRange other) {
    return new WordRange(
        Math.min(min, other.min), Math.max(max, other.max), hasNull || other.hasNull);
  }
}
