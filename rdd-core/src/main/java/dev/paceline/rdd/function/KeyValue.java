package dev.paceline.rdd.function;

/** The two halves of a {@code Pair}, for code that only reads them. */
public interface KeyValue<K, V> {
  K key();

  V value();
}
