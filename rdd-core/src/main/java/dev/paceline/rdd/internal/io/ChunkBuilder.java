package dev.paceline.rdd.internal.io;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gathers elements by reference until they make a chunk. One thread. */
public final class ChunkBuilder {
  private static final int FIRST_CAPACITY = 8;

  private @Nullable Object[] elements = new Object[FIRST_CAPACITY];
  private int count;
  private long bytes;

  /** Adds an element of the given size, and returns whether the chunk is now full. */
  public boolean add(@Nullable Object element, long size) {
    if (count == elements.length) {
      elements = Arrays.copyOf(elements, count * 2);
    }
    elements[count++] = element;
    bytes += size;
    return bytes >= Chunk.TARGET_BYTES;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** Returns the elements added since the last call. */
  public Chunk build() {
    Chunk chunk = new Chunk.Live(Arrays.copyOf(elements, count), bytes);
    elements = new Object[bytes >= Chunk.TARGET_BYTES ? count : FIRST_CAPACITY];
    count = 0;
    bytes = 0;
    return chunk;
  }
}
