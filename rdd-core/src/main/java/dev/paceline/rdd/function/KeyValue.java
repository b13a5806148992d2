package dev.paceline.rdd.function;

/**
 * The two halves of a {@code Pair}, for code that only reads them. It is not for other classes to
 * implement: the engine takes one for unchanging if its halves are.
 */
public interface KeyValue<K, V> {
  /** Returns the first half. */
  K key();

  /** Returns the second half. */
  V value();
}
