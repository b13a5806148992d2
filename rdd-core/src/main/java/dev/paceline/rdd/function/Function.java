package dev.paceline.rdd.function;

import java.io.Serializable;

/** A function of one argument. */
@FunctionalInterface
public interface Function<T, R> extends Serializable {
  /** Returns the result for a value. */
  R call(T value) throws Exception;
}
