package dev.paceline.rdd.internal.io;

import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Gathers elements by reference until they make a chunk. One thread. */
public final class ChunkBuilder {
  /** The heap that a chunk's elements take once decoded. A reader holds one chunk at a time. */
  private static final int DEFAULT_BYTES = 256 << 10;

  private static final int FIRST_CAPACITY = 8;

  private final int targetBytes;
  private @Nullable Object[] elements = new Object[FIRST_CAPACITY];
  private int count;
  private long bytes;

  public ChunkBuilder() {
    this(DEFAULT_BYTES);
  }

  public ChunkBuilder(int targetBytes) {
    this.targetBytes = targetBytes;
  }

  /** Adds an element of the given size, and returns whether the chunk is now full. */
  public boolean add(@Nullable Object element, long size) {
    if (count == elements.length) {
      elements = Arrays.copyOf(elements, count * 2);
    }
    elements[count++] = element;
    bytes += size;
    return bytes >= targetBytes;
  }

  /** Adds elements until the chunk is full or there are no more, and builds it. */
  public ElementChunk fillFrom(Iterator<?> input, SizeSampler sampler) {
    boolean full = false;
    while (!full && input.hasNext()) {
      Object element = input.next();
      full = add(element, sampler.sizeOf(element));
    }
    return build();
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** Returns the elements added since the last call. */
  public ElementChunk build() {
    ElementChunk chunk = new ElementChunk.Live(Arrays.copyOf(elements, count), bytes);
    elements = new Object[bytes >= targetBytes ? count : FIRST_CAPACITY];
    count = 0;
    bytes = 0;
    return chunk;
  }
}
