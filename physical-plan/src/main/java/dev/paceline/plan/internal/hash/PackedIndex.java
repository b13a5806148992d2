package dev.paceline.plan.internal.hash;

import dev.paceline.plan.internal.vector.Rows;
import org.jspecify.annotations.Nullable;

/**
 * An index of keys of several words that packs each into one word for as long as their ranges
 * allow. A key out of range makes it pack again with wider ranges, or give way to a {@link
 * TupleIndex}.
 */
final class PackedIndex implements WordIndex {
  private final int width;
  private final int expectedKeys;
  private long[][] packed = {{}};

  /** Null before the first key, and once the keys no longer pack. */
  private @Nullable KeyPacking packing;

  private WordIndex index;

  PackedIndex(int width, int expectedKeys) {
    this.width = width;
    this.expectedKeys = expectedKeys;
    index = new TupleIndex(width, 0);
  }

  @Override
  public int size() {
    return index.size();
  }

  @Override
  public void insert(long[][] words, int count, int[] ids) {
    if (packing == null ? size() == 0 : !packing.pack(words, count, buffer(count))) {
      repack(words, count);
    }
    index.insert(packing == null ? words : packed, count, ids);
  }

  @Override
  public void find(long[][] words, int count, int[] ids) {
    index.find(
        packing == null ? words : new long[][] {packing.packInPlace(words, count)}, count, ids);
  }

  @Override
  public long[][] keys() {
    return packing == null ? index.keys() : packing.unpack(index.keys()[0], size());
  }

  private long[] buffer(int count) {
    if (packed[0].length < count) {
      packed = new long[1][Math.max(count, Rows.MAX_COUNT)];
    }
    return packed[0];
  }

  /** Inserting the known keys again in order gives each the id that it had. */
  private void repack(long[][] added, int addedCount) {
    int count = size();
    long[][] known = keys();
    packing = KeyPacking.covering(known, count, added, addedCount, packing);
    if (packing == null) {
      index = new TupleIndex(width, Math.max(count, expectedKeys));
    } else {
      index = new LongIndex(Math.max(count, expectedKeys));
      known = new long[][] {packing.packInPlace(known, count)};
      packing.pack(added, addedCount, buffer(addedCount));
    }
    index.insert(known, count, new int[count]);
  }
}
