package dev.paceline.rdd.internal.io;

import dev.paceline.rdd.task.TaskContext;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a series of chunks, decoding one at a time, until its task is cancelled. */
public final class ChunkIterator<T> implements Iterator<T> {
  private static final Object[] NONE = {};

  private final TaskContext task;
  private final Supplier<@Nullable Object @Nullable []> chunks;
  private @Nullable Object[] elements = NONE;
  private int position;

  /** Reads the arrays that {@code chunks} supplies, until it supplies null. */
  public ChunkIterator(TaskContext task, Supplier<@Nullable Object @Nullable []> chunks) {
    this.task = task;
    this.chunks = chunks;
  }

  @Override
  public boolean hasNext() {
    task.checkCancelled();
    return position < elements.length || advance();
  }

  private boolean advance() {
    position = 0;
    do {
      @Nullable Object[] next = chunks.get();
      if (next == null) {
        elements = NONE;
        return false;
      }
      elements = next;
    } while (elements.length == 0);
    return true;
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return Elements.cast(elements[position++]);
  }

  @Override
  public void forEachRemaining(Consumer<? super T> action) {
    while (hasNext()) {
      @Nullable Object[] chunk = elements;
      int from = position;
      position = chunk.length;
      for (int i = from; i < chunk.length; i++) {
        task.checkCancelled();
        action.accept(Elements.<T>cast(chunk[i]));
      }
    }
  }
}
