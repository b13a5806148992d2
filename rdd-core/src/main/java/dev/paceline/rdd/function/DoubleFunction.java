package dev.paceline.rdd.function;

import java.io.Serializable;

/** A function to a number. */
@FunctionalInterface
public interface DoubleFunction<T> extends Serializable {
  /** Returns the number for a value. */
  double call(T value) throws Exception;
}
