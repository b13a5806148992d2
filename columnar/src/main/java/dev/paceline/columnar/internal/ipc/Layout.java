package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.WideColumn;

/** How one Arrow array lays out its values. The whole numbers come first, from narrow to wide. */
enum Layout {
  INT8(1),
  INT16(2),
  INT32(4),
  INT64(8),
  INT128(16),
  FLOAT64(8),
  UTF8(0);

  private final int width;

  Layout(int width) {
    this.width = width;
  }

  /** The layout of a column's own array, which for dictionary text holds the codes. */
  static Layout of(Column column) {
    if (column instanceof IntegerColumn integers) {
      return ofIntegers(integers.width());
    }
    if (column instanceof DictionaryColumn encoded) {
      return of(encoded.codes());
    }
    if (column instanceof WideColumn) {
      return INT128;
    }
    return column instanceof DoubleColumn ? FLOAT64 : UTF8;
  }

  static Layout ofIntegers(int width) {
    return switch (width) {
      case 1 -> INT8;
      case 2 -> INT16;
      case 4 -> INT32;
      case 8 -> INT64;
      default -> throw new IllegalArgumentException("No whole numbers of " + width + " bytes");
    };
  }

  int width() {
    return width;
  }

  /** Validity and values, and for text the offsets between them. */
  int bufferCount() {
    return this == UTF8 ? 3 : 2;
  }
}
