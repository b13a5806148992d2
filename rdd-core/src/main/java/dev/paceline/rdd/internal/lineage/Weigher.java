package dev.paceline.rdd.internal.lineage;

import java.io.Serializable;

/** Measures elements that stand for many rows, such as column batches. */
public interface Weigher<T> extends Serializable {
  long rows(T element);

  /** Returns the heap that the element keeps alive. */
  long bytes(T element);
}
