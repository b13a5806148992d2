package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows that cut an order into ranges of about equal size, chosen from samples. Rows that tie are
 * always in the same range.
 *
 * @param bounds the first row of each range but the first
 */
public record RangeBounds(List<SortKey> keys, Batch bounds) implements Serializable {
  /** Enough that a range is seldom a tenth larger than it should be. */
  private static final int SAMPLES_PER_RANGE = 256;

  /** Some rows of one task's input, and the number of rows that they stand for. */
  public record Sample(Batch rows, long total) implements Serializable {}

  /** Draws rows evenly from batches of unknown number, thinning the sample as it grows. */
  public static Sample sample(Iterator<Batch> batches, List<DataType> types, int ranges) {
    int wanted = SAMPLES_PER_RANGE * ranges;
    SplittableRandom random = new SplittableRandom(0);
    List<Batch> drawn = new ArrayList<>();
    int drawnRows = 0;
    long total = 0;
    long stride = 1;
    long next = 0;
    while (batches.hasNext()) {
      Batch batch = batches.next();
      IntStream.Builder picked = IntStream.builder();
      // Random steps, so that data which repeats in cycles cannot fool the sample.
      for (; next < total + batch.rowCount(); next += 1 + random.nextLong(2 * stride - 1)) {
        picked.add((int) (next - total));
      }
      total += batch.rowCount();
      int[] rows = picked.build().toArray();
      if (rows.length > 0) {
        drawn.add(Batches.withoutDictionariesOver(rows.length, batch.gather(rows, rows.length)));
      }
      for (drawnRows += rows.length; drawnRows > 2 * wanted; stride *= 2) {
        drawnRows /= 2;
        int[] everyOther = IntStream.range(0, drawnRows).map(row -> 2 * row).toArray();
        drawn = new ArrayList<>(List.of(Batch.concat(types, drawn).gather(everyOther, drawnRows)));
      }
    }
    return new Sample(Batch.concat(types, drawn), total);
  }

  /** Bounds for at most the given number of ranges, and fewer if they would be too small. */
  public static RangeBounds of(
      List<Sample> samples, List<DataType> types, List<SortKey> keys, int ranges, int minRows) {
    long total = samples.stream().mapToLong(Sample::total).sum();
    int used = (int) Math.max(1, Math.min(ranges, total / minRows));
    if (used == 1) {
      return new RangeBounds(keys, Batch.concat(types, List.of()));
    }
    Batch all = Batch.concat(types, samples.stream().map(Sample::rows).toList());
    double[] weights = new double[all.rowCount()];
    int from = 0;
    for (Sample sample : samples) {
      int count = sample.rows().rowCount();
      Arrays.fill(weights, from, from + count, (double) sample.total() / count);
      from += count;
    }
    int[] chosen = new int[used - 1];
    int count = 0;
    double passed = 0;
    for (int row : RowOrder.of(all, keys)) {
      if (count < chosen.length && passed >= (count + 1.0) * total / used) {
        chosen[count++] = row;
      }
      passed += weights[row];
    }
    return new RangeBounds(keys, all.gather(chosen, count));
  }

  /** The range of each row. */
  public int[] route(Batch batch) {
    int[] ranges = new int[batch.rowCount()];
    if (bounds.rowCount() == 0) {
      return ranges;
    }
    Pivot[] pivots = new Pivot[bounds.rowCount()];
    Rows boundRows = Rows.of(bounds);
    Arrays.setAll(pivots, bound -> new Pivot(keys, boundRows, bound));
    long[] limits = Stream.of(pivots).mapToLong(Pivot::prefix).toArray();
    Rows rows = Rows.of(batch);
    long[] prefixes = new long[ranges.length];
    Prefixes.read(rows.vector(keys.get(0).column()), ranges.length, keys.get(0), prefixes);
    for (int row = 0; row < ranges.length; row++) {
      int range = countBelow(limits, prefixes[row]);
      while (range < limits.length
          && limits[range] == prefixes[row]
          && !pivots[range].follows(rows, row, prefixes[row])) {
        range++;
      }
      ranges[row] = range;
    }
    return ranges;
  }

  /** A binary search whose steps need no branch, as their outcomes cannot be predicted. */
  private static int countBelow(long[] sorted, long value) {
    int base = 0;
    for (int size = sorted.length; size > 1; size -= size >>> 1) {
      base += (size >>> 1) & -NthElement.isLess(sorted[base + (size >>> 1) - 1], value);
    }
    return base + NthElement.isLess(sorted[base], value);
  }
}
