package dev.paceline.rdd;

import dev.paceline.rdd.internal.io.Data;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.Shared;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A value that all tasks read and none may change. On one machine they share the one object; a
 * cluster sends each executor a copy, once.
 */
public final class Broadcast<T> implements Serializable {
  /** Null in a task's copy. */
  private final transient @Nullable Backend backend;

  private volatile @Nullable Shared<Data<T>> held;

  Broadcast(T value, Backend backend) {
    this.backend = backend;
    this.held = new Shared<>(new Data<>(value));
  }

  /** Returns the value, or throws {@link IllegalStateException} after {@link #destroy}. */
  public T value() {
    Shared<Data<T>> current = held;
    if (current == null) {
      throw new IllegalStateException("The broadcast value was used after it was destroyed");
    }
    return current.value().value();
  }

  /** The same as {@link #value}. */
  public T getValue() {
    return value();
  }

  /** Frees the copies that executors hold, until a task needs the value again. */
  public void unpersist() {
    Shared<Data<T>> current = held;
    if (backend != null && current != null) {
      backend.unshare(current.value());
    }
  }

  /** Lets go of the value for good. */
  public void destroy() {
    unpersist();
    held = null;
  }
}
