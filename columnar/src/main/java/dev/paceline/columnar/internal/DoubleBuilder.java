package dev.paceline.columnar.internal;

import java.util.Arrays;

/** Builds a {@link DoubleColumn}. */
public final class DoubleBuilder extends ColumnBuilder {
  private double[] values;

  public DoubleBuilder(int expectedRows) {
    values = new double[expectedRows];
  }

  public void append(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, Capacity.grown(size, size + 1L));
    }
    values[size++] = value;
  }

  @Override
  public DoubleColumn build() {
    return new DoubleColumn(values, size, builtValidity());
  }

  @Override
  void appendZero() {
    append(0);
  }

  @Override
  void appendPresent(Column column, int row) {
    append(((DoubleColumn) column).getDouble(row));
  }
}
