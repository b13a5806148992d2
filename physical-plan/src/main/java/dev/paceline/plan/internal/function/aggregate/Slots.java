package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;

/** For each group, one value in either form of {@link Sortable}, or none. */
final class Slots {
  private static final int ARRAY_HEADER_BYTES = 16;

  private final boolean holdsText;
  private long[] present = {};
  private long[] longs = {};
  private byte[][] texts = {};
  private int capacity;
  private long textBytes;

  Slots(DataType type) {
    holdsText = type.storage() == DataType.Storage.TEXT;
  }

  void ensureGroups(int count) {
    if (count > capacity) {
      capacity = Capacity.grown(capacity, count);
      present = Arrays.copyOf(present, Bits.words(capacity));
      if (holdsText) {
        texts = Arrays.copyOf(texts, capacity);
      } else {
        longs = Arrays.copyOf(longs, capacity);
      }
    }
  }

  long sizeInBytes() {
    return (long) Long.BYTES * capacity + textBytes;
  }

  boolean has(int group) {
    return Bits.get(present, group);
  }

  long get(int group) {
    return longs[group];
  }

  void set(int group, long value) {
    Bits.set(present, group);
    longs[group] = value;
  }

  void set(int group, Text value) {
    Bits.set(present, group);
    if (texts[group] == null || texts[group].length != value.size()) {
      textBytes +=
          value.size() - (texts[group] == null ? -ARRAY_HEADER_BYTES : texts[group].length);
      texts[group] = new byte[value.size()];
    }
    System.arraycopy(value.bytes(), value.start(), texts[group], 0, value.size());
  }

  /** Takes the value if the group has none, or if it lies beyond the group's in the direction. */
  boolean improve(int group, long value, int direction) {
    boolean better = !has(group) || (direction > 0 ? value > longs[group] : value < longs[group]);
    if (better) {
      set(group, value);
    }
    return better;
  }

  boolean improve(int group, Text value, int direction) {
    boolean better = !has(group) || direction * compare(value, texts[group]) > 0;
    if (better) {
      set(group, value);
    }
    return better;
  }

  private static int compare(Text value, byte[] held) {
    return Arrays.compareUnsigned(value.bytes(), value.start(), value.end(), held, 0, held.length);
  }

  /** The values, null for a group that has none. */
  Column build(int groupCount) {
    if (!holdsText) {
      boolean complete = Bits.count(present, groupCount) == groupCount;
      return IntegerColumn.narrowest(longs, groupCount, complete ? null : present);
    }
    TextBuilder builder = new TextBuilder(groupCount);
    for (int group = 0; group < groupCount; group++) {
      if (has(group)) {
        builder.append(texts[group], 0, texts[group].length);
      } else {
        builder.appendNull();
      }
    }
    return builder.build();
  }
}
