package dev.paceline.rdd.internal.lineage;

import java.io.Serializable;
import java.util.function.ToLongFunction;

/** Puts a broadcast under the memory budget. */
public interface Sizing<I> extends Serializable {
  /** Returns one task's estimate of what each of its elements, in turn, adds to the peak heap. */
  ToLongFunction<I> newMeter();

  /** Returns the failure of a job whose broadcast does not fit. Another try would not help. */
  RuntimeException refusal();
}
