package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.internal.io.Codec;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Measures elements that stand for many rows, such as column batches. */
public interface Weigher<T> extends Serializable {
  long rows(T element);

  /** Returns the heap that the element keeps alive. */
  long bytes(T element);

  /**
   * Returns how the elements leave memory, or null for the context's serializer. The codec may join
   * the elements of one run into fewer.
   */
  default @Nullable Codec codec() {
    return null;
  }
}
