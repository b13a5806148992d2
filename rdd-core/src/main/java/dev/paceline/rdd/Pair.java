package dev.paceline.rdd;

import dev.paceline.rdd.function.KeyValue;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A key and a value, either of which may be null. */
public record Pair<K, V>(K key, V value) implements KeyValue<K, V>, Serializable {
  /** Returns a pair of the two. */
  public static <K, V> Pair<K, V> of(K key, V value) {
    return new Pair<>(key, value);
  }

  /** Returns a pair whose key is this one's value, and whose value is its key. */
  public Pair<V, K> swap() {
    return new Pair<>(value, key);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pair<?, ?> pair
        && Objects.equals(key, pair.key)
        && Objects.equals(value, pair.value);
  }

  /** Uses a large multiplier, since with the usual 31 pairs of small numbers mostly collide. */
  @Override
  public int hashCode() {
    return Objects.hashCode(key) * 0x01000193 + Objects.hashCode(value);
  }

  /** Returns {@code (key,value)}, as a Scala tuple prints. */
  @Override
  public String toString() {
    return "(" + key + "," + value + ")";
  }
}
