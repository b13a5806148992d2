package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Estimates the number of distinct {@link Sortable} values by HyperLogLog, to about 1.6%.
 *
 * <p>A group keeps its hashes themselves while they are few, so that small counts are exact and
 * millions of small groups fit in memory. Sketch libraries want an object for each group.
 */
public record DistinctEstimate() implements AggregateFunction {
  @Override
  public String name() {
    return "approx_count_distinct";
  }

  @Override
  public DataType resultType() {
    return DataType.BIGINT;
  }

  @Override
  public boolean nullable() {
    return false;
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of(DataType.VARCHAR);
  }

  @Override
  public Accumulator newAccumulator() {
    return new Sketches();
  }

  /** A sketch is the registers, or a shorter array of hashes in which zero marks a free place. */
  public static final class Sketches implements Accumulator {
    private static final int INDEX_BITS = 12;
    private static final int REGISTERS = 1 << INDEX_BITS;
    private static final int MAX_HASHES = 64;
    private static final int BYTES_PER_GROUP = 20;
    private static final byte[] EMPTY = {};

    private byte[][] sketches = {};
    private long sketchBytes;

    @Override
    public void ensureGroups(int count) {
      int known = sketches.length;
      if (count > known) {
        sketches = Arrays.copyOf(sketches, Capacity.grown(known, count));
        Arrays.fill(sketches, known, sketches.length, EMPTY);
      }
    }

    @Override
    public long sizeInBytes() {
      return (long) BYTES_PER_GROUP * sketches.length + sketchBytes;
    }

    public void add(int group, long value) {
      long hash = (value + 0x632BE59BD9B4E019L) * 0x9E3779B97F4A7C15L;
      hash = (hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L;
      hash = (hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L;
      insert(group, hash | 1);
    }

    public void add(int group, Text value) {
      add(group, TextInterner.hash(value.bytes(), value.start(), value.end()));
    }

    public void merge(int group, Text sketch) {
      if (sketch.size() < REGISTERS) {
        insertAll(group, sketch.bytes(), sketch.start(), sketch.end());
        return;
      }
      byte[] registers = registers(group);
      for (int i = 0; i < REGISTERS; i++) {
        registers[i] = (byte) Math.max(registers[i], sketch.bytes()[sketch.start() + i]);
      }
    }

    private void insert(int group, long hash) {
      byte[] sketch = sketches[group];
      if (sketch.length == REGISTERS) {
        int index = (int) (hash >>> -INDEX_BITS);
        sketch[index] =
            (byte) Math.max(sketch[index], Long.numberOfLeadingZeros(hash << INDEX_BITS) + 1);
        return;
      }
      for (int at = 0; at < sketch.length; at += Long.BYTES) {
        if (Utf8.word(sketch, at) == hash || Utf8.word(sketch, at) == 0) {
          Utf8.setWord(sketch, at, hash);
          return;
        }
      }
      if (sketch.length == MAX_HASHES * Long.BYTES) {
        registers(group);
      } else {
        sketches[group] = Arrays.copyOf(sketch, Math.max(Long.BYTES, 2 * sketch.length));
        sketchBytes += sketches[group].length - sketch.length;
      }
      insert(group, hash);
    }

    private void insertAll(int group, byte[] hashes, int from, int to) {
      for (int at = from; at < to && Utf8.word(hashes, at) != 0; at += Long.BYTES) {
        insert(group, Utf8.word(hashes, at));
      }
    }

    private byte[] registers(int group) {
      byte[] sketch = sketches[group];
      if (sketch.length < REGISTERS) {
        sketches[group] = new byte[REGISTERS];
        sketchBytes += REGISTERS - sketch.length;
        insertAll(group, sketch, 0, sketch.length);
      }
      return sketches[group];
    }

    /** The bytes are no text, but only {@link #merge} reads them. */
    @Override
    public List<Column> state(int groupCount) {
      TextBuilder states = new TextBuilder(groupCount);
      for (int group = 0; group < groupCount; group++) {
        states.append(sketches[group], 0, sketches[group].length);
      }
      return List.of(states.build());
    }

    @Override
    public Column result(int groupCount) {
      long[] counts = new long[groupCount];
      Arrays.setAll(counts, group -> estimate(sketches[group]));
      return IntegerColumn.narrowest(counts, groupCount, null);
    }

    private static long estimate(byte[] sketch) {
      if (sketch.length < REGISTERS) {
        return IntStream.range(0, sketch.length / Long.BYTES)
            .filter(i -> Utf8.word(sketch, i * Long.BYTES) != 0)
            .count();
      }
      double sum = 0;
      int unused = 0;
      for (byte rank : sketch) {
        sum += 1.0 / (1L << rank);
        unused += rank == 0 ? 1 : 0;
      }
      double harmonic = 0.7211 * REGISTERS * REGISTERS / sum;
      boolean few = unused > 0 && harmonic < 3 * REGISTERS;
      return Math.round(few ? REGISTERS * Math.log((double) REGISTERS / unused) : harmonic);
    }
  }
}
