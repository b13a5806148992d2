package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.plan.internal.sort.RowOrder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;

/** Keeps every value of every group for a {@link Holistic} function, in one pair of arrays. */
public final class Collected implements Accumulator {
  private final Holistic function;
  private final TextInterner texts = new TextInterner();
  private int[] groups = {};
  private long[] values = {};
  private int size;

  Collected(Holistic function) {
    this.function = function;
  }

  @Override
  public void ensureGroups(int count) {}

  public void add(int group, long value) {
    if (size == values.length) {
      grow(1);
    }
    groups[size] = group;
    values[size++] = value;
  }

  public void add(int group, Text value) {
    add(group, texts.intern(value.bytes(), value.start(), value.end()));
  }

  public void merge(int group, Text packed) {
    int count = packed.size() / Long.BYTES;
    if (count > values.length - size) {
      grow(count);
    }
    Arrays.fill(groups, size, size + count, group);
    asLongs(packed.bytes(), packed.start(), packed.size()).get(values, size, count);
    size += count;
  }

  private void grow(int more) {
    values = Arrays.copyOf(values, Capacity.grown(values.length, (long) size + more));
    groups = Arrays.copyOf(groups, values.length);
  }

  private static LongBuffer asLongs(byte[] bytes, int from, int length) {
    return ByteBuffer.wrap(bytes, from, length).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  /** Brings each group's values together, in the order they came, and gives where each starts. */
  private int[] arrange(int groupCount) {
    int[] starts = new int[groupCount + 2];
    if (groupCount == 1) {
      starts[1] = size;
      return starts;
    }
    for (int i = 0; i < size; i++) {
      starts[groups[i] + 2]++;
    }
    for (int group = 2; group < starts.length; group++) {
      starts[group] += starts[group - 1];
    }
    long[] arranged = new long[size];
    for (int i = 0; i < size; i++) {
      arranged[starts[groups[i] + 1]++] = values[i];
    }
    values = arranged;
    return starts;
  }

  /** The bytes are no text, but only {@link #merge} reads them. */
  @Override
  public List<Column> state(int groupCount) {
    int[] offsets = arrange(groupCount);
    byte[] bytes = new byte[Capacity.checked((long) Long.BYTES * size)];
    asLongs(bytes, 0, bytes.length).put(values, 0, size);
    Arrays.setAll(offsets, group -> Long.BYTES * offsets[group]);
    return List.of(new TextColumn(bytes, offsets, groupCount, null));
  }

  @Override
  public Column result(int groupCount) {
    int[] starts = arrange(groupCount);
    TextColumn entries = texts.entries();
    int[] ranks = RowOrder.denseRanks(entries);
    for (int i = 0; ranks.length > 0 && i < size; i++) {
      values[i] = ranks[(int) values[i]];
    }
    int[] byRank = new int[ranks.length];
    for (int entry = 0; entry < ranks.length; entry++) {
      byRank[ranks[entry]] = entry;
    }
    ColumnBuilder results = ColumnBuilder.of(function.resultType(), groupCount);
    for (int group = 0; group < groupCount; group++) {
      if (starts[group] == starts[group + 1]) {
        results.appendNull();
        continue;
      }
      long result = function.reduce(values, starts[group], starts[group + 1]);
      if (results instanceof IntegerBuilder numbers) {
        numbers.append(result);
      } else {
        results.appendFrom(entries, byRank[(int) result]);
      }
    }
    return results.build();
  }
}
