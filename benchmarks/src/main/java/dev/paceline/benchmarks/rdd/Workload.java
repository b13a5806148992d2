package dev.paceline.benchmarks.rdd;

/** The jobs of the race. Both peers know them by these names. */
enum Workload {
  /** From JVM start to the result of a word count of three lines. */
  STARTUP,
  /** Counts the words of a 100 MB file. */
  WORD_COUNT,
  /** Sums and counts 10 million cached values under 100,000 keys. */
  AGGREGATE_BY_KEY,
  /** Joins 4 million cached rows to 400,000. */
  JOIN,
  /** Sorts 4 million cached rows by random keys. */
  SORT_BY_KEY,
  /** Groups and caches a million links among 100,000 pages, and ranks them in ten rounds. */
  PAGE_RANK
}
