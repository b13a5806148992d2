package dev.paceline.rdd.function;

import java.io.Serializable;

/** A function that is called for its effect. */
@FunctionalInterface
public interface VoidFunction<T> extends Serializable {
  /** Acts on a value. */
  void call(T value) throws Exception;
}
