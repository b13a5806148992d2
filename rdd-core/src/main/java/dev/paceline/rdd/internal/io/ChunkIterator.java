package dev.paceline.rdd.internal.io;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the elements of a series of chunks, decoding one chunk at a time. */
public final class ChunkIterator<T> implements Iterator<T> {
  private static final Object[] NONE = {};

  private final Supplier<@Nullable Object @Nullable []> chunks;
  private @Nullable Object[] elements = NONE;
  private int position;

  /** Reads the arrays that {@code chunks} supplies, until it supplies null. */
  public ChunkIterator(Supplier<@Nullable Object @Nullable []> chunks) {
    this.chunks = chunks;
  }

  /** Reads {@code chunks}, and runs {@code beforeEach} before it decodes one. */
  public static <T> ChunkIterator<T> of(List<Chunk> chunks, Codec codec, Runnable beforeEach) {
    Iterator<Chunk> remaining = chunks.iterator();
    return new ChunkIterator<>(
        () -> {
          beforeEach.run();
          return remaining.hasNext() ? remaining.next().elements(codec) : null;
        });
  }

  @Override
  public boolean hasNext() {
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
        action.accept(Elements.<T>cast(chunk[i]));
      }
    }
  }
}
