package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Floating-point numbers. */
public final class DoubleColumn extends Column {
  private final double[] values;

  public DoubleColumn(double[] values, int length, long @Nullable [] validity) {
    super(length, validity);
    this.values = values;
  }

  public double[] values() {
    return values;
  }

  public double getDouble(int row) {
    return values[row];
  }

  @Override
  public DoubleColumn gather(int[] rows, int count) {
    double[] gathered = new double[count];
    for (int i = 0; i < count; i++) {
      gathered[i] = values[rows[i]];
    }
    return new DoubleColumn(gathered, count, gatherValidity(rows, count));
  }

  @Override
  DoubleColumn copyRange(int from, int to) {
    return new DoubleColumn(
        Arrays.copyOfRange(values, from, to), to - from, copyValidity(from, to));
  }

  @Override
  long valueBytes() {
    return 8L * values.length;
  }
}
