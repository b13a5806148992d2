package dev.paceline.formats.internal.table;

import dev.paceline.formats.internal.io.EightBytes;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A HyperLogLog sketch that estimates a count of distinct values to about 2%.
 *
 * <p>Libraries have these too, but a table of many small files keeps one for each file and column,
 * so this one stores only the registers in use, and takes hashes in bulk.
 *
 * @param registers each holds a register's index above its rank
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record DistinctSketch(char[] registers) implements Serializable {
  static final DistinctSketch EMPTY = new DistinctSketch(new char[0]);

  private static final int INDEX_BITS = 11;
  private static final int RANK_BITS = Character.SIZE - INDEX_BITS;
  private static final int MAX_RANK = (1 << RANK_BITS) - 1;
  private static final int SIZE = 1 << INDEX_BITS;

  /** Collects values for a sketch. */
  static final class Builder {
    private final byte[] ranks = new byte[SIZE];

    void addAll(long[] values, int count) {
      for (int i = 0; i < count; i++) {
        add(values[i]);
      }
    }

    void add(long value) {
      long hash = (value ^ (value >>> 32) ^ 0x632BE59BD9B4E019L) * 0x9E3779B97F4A7C15L;
      hash = (hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L;
      int rank = Long.numberOfLeadingZeros(hash << INDEX_BITS | 1L << (Long.SIZE - MAX_RANK)) + 1;
      raise((int) (hash >>> (Long.SIZE - INDEX_BITS)), rank);
    }

    void addAll(DistinctSketch other) {
      for (char register : other.registers) {
        raise(register >>> RANK_BITS, register & MAX_RANK);
      }
    }

    private void raise(int index, int rank) {
      if (rank > ranks[index]) {
        ranks[index] = (byte) rank;
      }
    }

    DistinctSketch build() {
      char[] used = new char[SIZE];
      int count = 0;
      for (int index = 0; index < SIZE; index++) {
        // Without a branch, which the sparse sketches of small files would keep mispredicting.
        used[count] = (char) (index << RANK_BITS | ranks[index]);
        count += -ranks[index] >>> (Integer.SIZE - 1);
      }
      return new DistinctSketch(Arrays.copyOf(used, count));
    }
  }

  /** Folds a text into a value to add. Adding mixes it, so this can be rougher than a hash. */
  static long fold(byte[] bytes, int from, int to) {
    long folded = (long) to - from;
    if (to - from < Long.BYTES) {
      return EightBytes.partial(bytes, from, to) << Byte.SIZE | folded;
    }
    for (int at = from; at < to - Long.BYTES; at += Long.BYTES) {
      folded = Long.rotateLeft((folded ^ EightBytes.at(bytes, at)) * 0x9E3779B97F4A7C15L, 29);
    }
    return folded ^ EightBytes.at(bytes, to - Long.BYTES);
  }

  long estimate() {
    int unused = SIZE - registers.length;
    double sum = unused;
    for (char register : registers) {
      sum += 1.0 / (1L << (register & MAX_RANK));
    }
    double harmonic = 0.7213 * SIZE * SIZE / sum;
    boolean fewValues = unused > 0 && harmonic <= 2.5 * SIZE;
    return Math.round(fewValues ? SIZE * Math.log((double) SIZE / unused) : harmonic);
  }
}
