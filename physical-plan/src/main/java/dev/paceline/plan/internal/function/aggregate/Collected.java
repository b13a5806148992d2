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
import dev.paceline.plan.internal.spill.Spillable;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.rdd.internal.memory.HeapSize;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps every value of every group for a {@link Holistic} function, in an array for each group. */
public final class Collected implements Accumulator, Spillable {
  private static final long[] NONE = {};

  /** A state of this many values is not copied until its group's result is due. */
  private static final int MIN_REFERENCED = 256;

  /** Fewer values are not worth a page of their own. */
  private static final int MIN_SPILLED = 4096;

  private static final int BYTES_PER_GROUP = 24;

  private final Holistic function;
  private final TextInterner texts = new TextInterner();
  private final Map<Integer, List<LongBuffer>> referenced = new HashMap<>();

  /** The earlier values of the groups that were too large. */
  private final Map<Integer, SpilledValues> spilled = new HashMap<>();

  private long[][] values = {};
  private int[] sizes = {};

  /** The room for values in all groups' arrays and referenced states. */
  private long places;

  Collected(Holistic function) {
    this.function = function;
  }

  @Override
  public void ensureGroups(int count) {
    int known = sizes.length;
    if (count > known) {
      sizes = Arrays.copyOf(sizes, Capacity.grown(known, count));
      values = Arrays.copyOf(values, sizes.length);
      Arrays.fill(values, known, values.length, NONE);
    }
  }

  @Override
  public long sizeInBytes() {
    return (long) BYTES_PER_GROUP * sizes.length + Long.BYTES * places + HeapSize.of(texts);
  }

  public void add(int group, long value) {
    if (sizes[group] == values[group].length) {
      grow(group, 1);
    }
    values[group][sizes[group]++] = value;
  }

  public void add(int group, Text value) {
    add(group, texts.intern(value.bytes(), value.start(), value.end()));
  }

  /** States are views of a column, whose bytes never change. */
  public void merge(int group, Text packed) {
    LongBuffer state = asLongs(packed.bytes(), packed.start(), packed.size());
    if (state.remaining() >= MIN_REFERENCED || referenced.containsKey(group)) {
      referenced.computeIfAbsent(group, key -> new ArrayList<>()).add(state);
      places += state.remaining();
    } else {
      append(group, state);
    }
  }

  @Override
  public void spill(Workspace workspace) {
    for (int group = 0; group < sizes.length; group++) {
      if (sizes[group] >= MIN_SPILLED || referenced.containsKey(group)) {
        moveTo(spilled.computeIfAbsent(group, key -> new SpilledValues(workspace)), group);
      }
    }
  }

  private void moveTo(SpilledValues disk, int group) {
    disk.add(LongBuffer.wrap(values[group], 0, sizes[group]));
    places -= values[group].length;
    values[group] = NONE;
    sizes[group] = 0;
    for (LongBuffer state : referenced.getOrDefault(group, List.of())) {
      places -= state.remaining();
      disk.add(state);
    }
    referenced.remove(group);
  }

  private void append(int group, LongBuffer more) {
    int count = more.remaining();
    if (count > values[group].length - sizes[group]) {
      grow(group, count);
    }
    more.get(values[group], sizes[group], count);
    sizes[group] += count;
  }

  /** Appends the group's referenced states in the spare array, or in a larger one that it gives. */
  private long[] resolve(int group, long[] spare) {
    List<LongBuffer> states = referenced.isEmpty() ? null : referenced.remove(group);
    if (states == null) {
      return spare;
    }
    int size =
        Capacity.checked(sizes[group] + states.stream().mapToLong(LongBuffer::remaining).sum());
    long[] all = size <= spare.length ? spare : new long[size];
    System.arraycopy(values[group], 0, all, 0, sizes[group]);
    values[group] = all;
    states.forEach(state -> append(group, state));
    return all;
  }

  /** Starts small, since there may be millions of groups with a few values each. */
  private void grow(int group, int more) {
    long needed = (long) sizes[group] + more;
    int length = needed <= 8 ? 2 * (int) needed : Capacity.grown(sizes[group], needed);
    places += length - values[group].length;
    values[group] = Arrays.copyOf(values[group], length);
  }

  private static LongBuffer asLongs(byte[] bytes, int from, int length) {
    return ByteBuffer.wrap(bytes, from, length).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  /** The bytes are no text, but only {@link #merge} reads them. */
  @Override
  public List<Column> state(int groupCount) {
    int[] offsets = new int[groupCount + 1];
    for (int group = 0; group < groupCount; group++) {
      resolve(group, NONE);
      offsets[group + 1] = Capacity.checked(offsets[group] + (long) Long.BYTES * sizes[group]);
    }
    byte[] bytes = new byte[offsets[groupCount]];
    LongBuffer packed = asLongs(bytes, 0, bytes.length);
    for (int group = 0; group < groupCount; group++) {
      packed.put(values[group], 0, sizes[group]);
      values[group] = NONE;
    }
    return List.of(new TextColumn(bytes, offsets, groupCount, null));
  }

  @Override
  public Column result(int groupCount) {
    TextColumn entries = texts.entries();
    int[] ranks = RowOrder.denseRanks(entries);
    int[] byRank = new int[ranks.length];
    for (int entry = 0; entry < ranks.length; entry++) {
      byRank[ranks[entry]] = entry;
    }
    ColumnBuilder results = ColumnBuilder.of(function.resultType(), groupCount);
    long[] spare = NONE;
    for (int group = 0; group < groupCount; group++) {
      SpilledValues disk = spilled.isEmpty() ? null : spilled.get(group);
      if (disk != null) {
        moveTo(disk, group);
        disk.recode(value -> ranks.length > 0 ? ranks[(int) value] : value);
      }
      spare = resolve(group, spare);
      if (sizes[group] == 0 && disk == null) {
        results.appendNull();
        continue;
      }
      long[] own = values[group];
      values[group] = NONE;
      for (int i = 0; ranks.length > 0 && i < sizes[group]; i++) {
        own[i] = ranks[(int) own[i]];
      }
      long result = disk == null ? function.reduce(own, sizes[group]) : function.reduce(disk);
      if (results instanceof IntegerBuilder numbers) {
        numbers.append(result);
      } else {
        results.appendFrom(entries, byRank[(int) result]);
      }
    }
    return results.build();
  }
}
