package dev.paceline.rdd.function;

import java.io.Serializable;

/** A function of two arguments. */
@FunctionalInterface
public interface Function2<A, B, R> extends Serializable {
  /** Returns the result for two values. */
  R call(A first, B second) throws Exception;
}
