package dev.paceline.columnar.internal;

import java.lang.ref.SoftReference;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/**
 * Buffers between two uses, as many as threads have used at once. They are outside the memory
 * budget, so the collector may take them. Thread-safe.
 */
public final class Spares<T> {
  private final Deque<SoftReference<T>> idle = new ConcurrentLinkedDeque<>();

  /** The last one that was kept, or null if there is none or the collector has taken it. */
  public @Nullable T take() {
    SoftReference<T> last = idle.poll();
    return last == null ? null : last.get();
  }

  public void keep(T spare) {
    idle.push(new SoftReference<>(spare));
  }
}
