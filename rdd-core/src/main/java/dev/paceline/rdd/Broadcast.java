package dev.paceline.rdd;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A value that all tasks read and none may change. On one machine they share the one object. */
public final class Broadcast<T> implements Serializable {
  /** Wraps the value, which may itself be null. */
  private record Held<T>(T value) implements Serializable {}

  private volatile @Nullable Held<T> held;

  Broadcast(T value) {
    this.held = new Held<>(value);
  }

  public T value() {
    Held<T> current = held;
    if (current == null) {
      throw new IllegalStateException("The broadcast value was used after it was destroyed");
    }
    return current.value();
  }

  /** The same as {@link #value}. */
  public T getValue() {
    return value();
  }

  /** Frees the copies that other machines hold. On one machine there are none. */
  public void unpersist() {}

  /** Lets go of the value for good. */
  public void destroy() {
    held = null;
  }
}
