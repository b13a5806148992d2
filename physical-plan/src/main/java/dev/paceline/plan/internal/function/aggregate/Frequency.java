package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.plan.internal.function.math.Reals;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.sort.RowOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A function of how often each value occurs: the mode, or the entropy as a sortable double. */
public record Frequency(boolean isMode, DataType argumentType) implements Holistic {
  @Override
  public String name() {
    return isMode ? "mode" : "entropy";
  }

  @Override
  public DataType resultType() {
    return isMode ? argumentType : DataType.BIGINT;
  }

  @Override
  public long reduce(long[] values, int size) {
    long min = values[0];
    long max = min;
    for (int i = 0; i < size; i++) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    // Values from a narrow range number themselves; others are numbered by their ranks.
    int[] ids = new int[size];
    if (max - min >= 0 && max - min < 4L * size + 64) {
      long least = min;
      Arrays.setAll(ids, i -> (int) (values[i] - least));
    } else {
      ids = RowOrder.denseRanks(new LongColumn(Arrays.copyOf(values, size), size, null));
    }
    int[] counts = new int[IntStream.of(ids).max().orElseThrow() + 1];
    for (int id : ids) {
      counts[id]++;
    }
    if (!isMode) {
      return entropy(IntStream.of(counts).mapToDouble(Frequency::weight).sum(), size);
    }
    int best = 0;
    for (int i = 1; i < size; i++) {
      best = counts[ids[i]] > counts[ids[best]] ? i : best;
    }
    return values[best];
  }

  @Override
  public long reduce(SpilledValues values) {
    double[] weights = {0};
    long[] mode = {0};
    // The count above the complement of the position, so that the earliest wins a tie.
    long[] best = {0};
    values.visitInOrder(
        (value, count, position) -> {
          weights[0] += weight(count);
          long score = ((long) count << Integer.SIZE) | (Integer.MAX_VALUE - position);
          mode[0] = score > best[0] ? value : mode[0];
          best[0] = Math.max(best[0], score);
        });
    return isMode ? mode[0] : entropy(weights[0], values.count());
  }

  /** What a value that occurs so often adds to the sum that {@link #entropy} takes. */
  public static double weight(int count) {
    return count <= 1 ? 0 : count * Reals.log2(count);
  }

  public static long entropy(double weights, int size) {
    return Numerics.orderedBits(Math.max(0, (weight(size) - weights) / size));
  }
}
