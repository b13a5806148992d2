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
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A statistic of the spread of one variable, or of two together.
 *
 * <p>Sums are taken of each value's distance from the group's first one. That is as safe from
 * cancellation as Welford's method for all but extreme outliers, and needs no division for each
 * row.
 */
public record Moments(Moments.Statistic statistic) implements AggregateFunction {
  /** What can be computed, under its SQL name. */
  public enum Statistic {
    VAR_SAMP,
    VAR_POP,
    STDDEV_SAMP,
    STDDEV_POP,
    SEM,
    COVAR_SAMP,
    COVAR_POP,
    CORR,
    REGR_AVGX,
    REGR_AVGY,
    REGR_SXX,
    REGR_SYY,
    REGR_SXY,
    REGR_SLOPE,
    REGR_INTERCEPT,
    REGR_R2
  }

  @Override
  public String name() {
    return statistic.name().toLowerCase(Locale.ROOT);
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
    return new Sums(statistic);
  }

  /** A group's count, its means, and its sums of products of distances from those. */
  private record Centred(double n, double meanX, double meanY, double xx, double yy, double xy) {
    @Nullable Double of(Statistic statistic) {
      if (n == 0) {
        return null;
      }
      return switch (statistic) {
        case VAR_SAMP -> n < 2 ? null : xx / (n - 1);
        case VAR_POP -> xx / n;
        case STDDEV_SAMP -> n < 2 ? null : Math.sqrt(xx / (n - 1));
        case STDDEV_POP -> Math.sqrt(xx / n);
        case SEM -> Math.sqrt(xx) / n;
        case COVAR_SAMP -> n < 2 ? null : xy / (n - 1);
        case COVAR_POP -> xy / n;
        case CORR -> xy / (Math.sqrt(xx) * Math.sqrt(yy));
        case REGR_AVGX -> meanX;
        case REGR_AVGY -> meanY;
        case REGR_SXX -> xx;
        case REGR_SYY -> yy;
        case REGR_SXY -> xy;
        case REGR_SLOPE -> xy / xx;
        case REGR_INTERCEPT -> xx == 0 ? null : meanY - xy / xx * meanX;
        case REGR_R2 -> xx == 0 ? null : yy == 0 ? 1 : xy / xx * (xy / yy);
      };
    }
  }

  /** Keeps the eight numbers of a group side by side. */
  public static final class Sums implements Accumulator {
    private static final int STATE_WIDTH = 6;
    private static final int WIDTH = 8;
    private static final int COUNT = 0;
    private static final int ORIGIN_X = 1;
    private static final int SUM_X = 2;
    private static final int SUM_XX = 3;
    private static final int ORIGIN_Y = 4;
    private static final int SUM_Y = 5;
    private static final int SUM_YY = 6;
    private static final int SUM_XY = 7;

    private final Statistic statistic;
    private double[] sums = {};

    Sums(Statistic statistic) {
      this.statistic = statistic;
    }

    @Override
    public void ensureGroups(int count) {
      if ((long) WIDTH * count > sums.length) {
        sums = Arrays.copyOf(sums, Capacity.grown(sums.length, (long) WIDTH * count));
      }
    }

    public void add(int group, double x) {
      int at = WIDTH * group;
      if (sums[at + COUNT]++ == 0) {
        sums[at + ORIGIN_X] = x;
      }
      double dx = x - sums[at + ORIGIN_X];
      sums[at + SUM_X] += dx;
      sums[at + SUM_XX] += dx * dx;
    }

    public void add(int group, double y, double x) {
      merge(group, 1, x, y, 0, 0, 0);
    }

    public void merge(
        int group, double n, double meanX, double meanY, double xx, double yy, double xy) {
      int at = WIDTH * group;
      if (sums[at + COUNT] == 0) {
        sums[at + ORIGIN_X] = meanX;
        sums[at + ORIGIN_Y] = meanY;
      }
      double dx = meanX - sums[at + ORIGIN_X];
      double dy = meanY - sums[at + ORIGIN_Y];
      sums[at + COUNT] += n;
      sums[at + SUM_X] += n * dx;
      sums[at + SUM_Y] += n * dy;
      sums[at + SUM_XX] += xx + n * dx * dx;
      sums[at + SUM_YY] += yy + n * dy * dy;
      sums[at + SUM_XY] += xy + n * dx * dy;
    }

    private Centred centred(int group) {
      int at = WIDTH * group;
      double n = sums[at + COUNT];
      double dx = n == 0 ? 0 : sums[at + SUM_X] / n;
      double dy = n == 0 ? 0 : sums[at + SUM_Y] / n;
      return new Centred(
          n,
          sums[at + ORIGIN_X] + dx,
          sums[at + ORIGIN_Y] + dy,
          Math.max(0, sums[at + SUM_XX] - dx * sums[at + SUM_X]),
          Math.max(0, sums[at + SUM_YY] - dy * sums[at + SUM_Y]),
          sums[at + SUM_XY] - dx * sums[at + SUM_Y]);
    }

    @Override
    public List<Column> state(int groupCount) {
      double[][] columns = new double[STATE_WIDTH][groupCount];
      for (int group = 0; group < groupCount; group++) {
        Centred state = centred(group);
        double[] row = {state.n, state.meanX, state.meanY, state.xx, state.yy, state.xy};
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
        JavaValues.append(results, DataType.DOUBLE, centred(group).of(statistic));
      }
      return results.build();
    }
  }
}
