package dev.paceline.rdd.internal.io;

import dev.paceline.rdd.internal.memory.Immutability;
import org.jspecify.annotations.Nullable;

/** Turns runs of elements into bytes and back. Each run stands alone. Thread-safe. */
public interface Codec {
  /** Encodes {@code elements[from, to)}. */
  byte[] encode(@Nullable Object[] elements, int from, int to);

  /** Decodes a run of {@code count} elements. */
  @Nullable Object[] decode(byte[] bytes, int count);

  /** Returns a deep copy of {@code value}, or {@code value} itself if it cannot change. */
  @SuppressWarnings({"unchecked", "NullAway"}) // A copy has the type and nullness of its original.
  default <T> T isolate(T value) {
    if (Immutability.isImmutable(value)) {
      return value;
    }
    if (value instanceof long[] longs) {
      return (T) longs.clone();
    }
    if (value instanceof double[] doubles) {
      return (T) doubles.clone();
    }
    if (value instanceof int[] ints) {
      return (T) ints.clone();
    }
    return (T) decode(encode(new Object[] {value}, 0, 1), 1)[0];
  }
}
