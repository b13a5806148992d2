package dev.paceline.rdd.internal.operator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A growing list of references, in small arrays.
 *
 * <p>G1 puts a large array straight into the old generation. There, each store of a new object
 * takes the slow path of the write barrier, and a dead array keeps its elements alive until the
 * next marking. Small arrays are born young and usually die young.
 */
final class PagedList {
  private static final int PAGE_BITS = 12;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;
  private static final int FIRST_CAPACITY = 8;

  private @Nullable Object[][] pages = {new Object[FIRST_CAPACITY]};
  private int size;

  int size() {
    return size;
  }

  @Nullable Object get(int index) {
    return pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)];
  }

  void set(int index, @Nullable Object value) {
    pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)] = value;
  }

  void add(@Nullable Object value) {
    if (size == pages[0].length || (size > 0 && size % PAGE_SIZE == 0)) {
      grow();
    }
    set(size++, value);
  }

  private void grow() {
    if (size < PAGE_SIZE) {
      pages[0] = Arrays.copyOf(pages[0], 2 * size);
      return;
    }
    int page = size >>> PAGE_BITS;
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, 2 * page);
    }
    pages[page] = new Object[PAGE_SIZE];
  }
}
