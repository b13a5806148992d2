package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleBuilder;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sample skewness or excess kurtosis. As in {@link Moments}, powers are taken of each value's
 * distance from the group's first: those of the values themselves cancel to noise already for
 * numbers the size of a year.
 */
public record HigherMoments(boolean isSkewness) implements AggregateFunction {
  @Override
  public String name() {
    return isSkewness ? "skewness" : "kurtosis";
  }

  @Override
  public DataType resultType() {
    return DataType.DOUBLE;
  }

  @Override
  public List<DataType> stateTypes() {
    return Collections.nCopies(Sums.STATE_WIDTH, DataType.DOUBLE);
  }

  @Override
  public Accumulator newAccumulator() {
    return new Sums(isSkewness);
  }

  /** A group's count, its mean, and its sums of powers of distances from that. */
  private record Centred(double n, double mean, double squares, double cubes, double fourths) {
    @Nullable Double skewness() {
      return n < 3 || squares <= 0
          ? null
          : n * Math.sqrt(n - 1) / (n - 2) * cubes / Math.pow(squares, 1.5);
    }

    @Nullable Double kurtosis() {
      return n < 4 || squares <= 0
          ? null
          : (n - 1)
              * (n * (n + 1) * (fourths / squares / squares) - 3 * (n - 1))
              / ((n - 2) * (n - 3));
    }
  }

  /** Keeps the six numbers of a group side by side. */
  public static final class Sums implements Accumulator {
    private static final int STATE_WIDTH = 5;
    private static final int WIDTH = 6;
    private static final int COUNT = 0;
    private static final int ORIGIN = 1;
    private static final int DISTANCES = 2;
    private static final int SQUARES = 3;
    private static final int CUBES = 4;
    private static final int FOURTHS = 5;

    private final boolean isSkewness;
    private double[] sums = {};

    Sums(boolean isSkewness) {
      this.isSkewness = isSkewness;
    }

    @Override
    public void ensureGroups(int count) {
      if ((long) WIDTH * count > sums.length) {
        sums = Arrays.copyOf(sums, Capacity.grown(sums.length, (long) WIDTH * count));
      }
    }

    public void add(int group, double x) {
      merge(group, 1, x, 0, 0, 0);
    }

    public void merge(
        int group, double n, double mean, double squares, double cubes, double fourths) {
      int at = WIDTH * group;
      if (sums[at + COUNT] == 0) {
        sums[at + ORIGIN] = mean;
      }
      double d = n == 0 ? 0 : mean - sums[at + ORIGIN];
      sums[at + COUNT] += n;
      sums[at + DISTANCES] += n * d;
      sums[at + SQUARES] += squares + n * d * d;
      sums[at + CUBES] += cubes + d * (3 * squares + n * d * d);
      sums[at + FOURTHS] += fourths + d * (4 * cubes + d * (6 * squares + n * d * d));
    }

    private Centred centred(int group) {
      int at = WIDTH * group;
      double n = sums[at + COUNT];
      double d = n == 0 ? 0 : sums[at + DISTANCES] / n;
      double squares = sums[at + SQUARES];
      double cubes = sums[at + CUBES];
      return new Centred(
          n,
          sums[at + ORIGIN] + d,
          squares - n * d * d,
          cubes - d * (3 * squares - 2 * n * d * d),
          sums[at + FOURTHS] - d * (4 * cubes - d * (6 * squares - 3 * n * d * d)));
    }

    @Override
    public List<Column> state(int groupCount) {
      double[][] columns = new double[STATE_WIDTH][groupCount];
      for (int group = 0; group < groupCount; group++) {
        Centred state = centred(group);
        double[] row = {state.n, state.mean, state.squares, state.cubes, state.fourths};
        for (int column = 0; column < STATE_WIDTH; column++) {
          columns[column][group] = row[column];
        }
      }
      return Stream.of(columns)
          .<Column>map(values -> new DoubleColumn(values, groupCount, null))
          .toList();
    }

    @Override
    public Column result(int groupCount) {
      DoubleBuilder results = new DoubleBuilder(groupCount);
      for (int group = 0; group < groupCount; group++) {
        Centred state = centred(group);
        JavaValues.append(
            results, DataType.DOUBLE, isSkewness ? state.skewness() : state.kurtosis());
      }
      return results.build();
    }
  }
}
