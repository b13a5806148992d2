package dev.paceline.rdd.internal.io;

import org.jspecify.annotations.Nullable;

/** Turns runs of elements into bytes and back. Each run stands alone. Thread-safe. */
public interface Codec {
  byte[] encode(@Nullable Object[] elements);

  /** Decodes a run of {@code count} elements. */
  @Nullable Object[] decode(byte[] bytes, int count);
}
