package dev.paceline.rdd.internal.memory;

/** A pair as the engine's internals see it, since they lie below the package that defines pairs. */
public interface KeyValue<K, V> {
  K key();

  V value();
}
