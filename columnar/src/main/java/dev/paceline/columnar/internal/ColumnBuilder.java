package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Collects one column's values in order. Used by one thread, and not again after {@link #build}.
 */
public abstract sealed class ColumnBuilder permits IntegerBuilder, DoubleBuilder, TextBuilder {
  /** The rows so far. */
  int size;

  private long @Nullable [] validity;

  ColumnBuilder() {}

  public static ColumnBuilder of(DataType type, int expectedRows) {
    return switch (type.storage()) {
      case INTEGRAL -> new IntegerBuilder(expectedRows);
      case FLOATING -> new DoubleBuilder(expectedRows);
      case TEXT -> new TextBuilder(expectedRows);
    };
  }

  public final int size() {
    return size;
  }

  public final void appendNull() {
    Bits.clear(validityFor(size + 1), size);
    appendZero();
  }

  /** Copies one row of a column of the same storage. */
  public final void appendFrom(Column column, int row) {
    if (column.isNull(row)) {
      appendNull();
    } else {
      appendPresent(column, row);
    }
  }

  public final void appendAll(Column column) {
    for (int row = 0; row < column.length(); row++) {
      appendFrom(column, row);
    }
  }

  public abstract Column build();

  abstract void appendZero();

  abstract void appendPresent(Column column, int row);

  final long @Nullable [] builtValidity() {
    return validity == null ? null : validityFor(size);
  }

  /** New bits start out set, so that appending a present value need not touch them. */
  private long[] validityFor(int rows) {
    if (validity == null) {
      validity = Bits.allSet(rows);
    } else if (validity.length < Bits.words(rows)) {
      int known = validity.length;
      validity = Arrays.copyOf(validity, Math.max(2 * known, Bits.words(rows)));
      Arrays.fill(validity, known, validity.length, -1L);
    }
    return validity;
  }
}
