package dev.paceline.rdd.function;

import java.io.Serializable;

/** A function of no arguments. */
@FunctionalInterface
public interface Function0<R> extends Serializable {
  /** Returns a result. */
  R call() throws Exception;
}
