package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.table.ValueRange;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The layout of a file of a {@link ColumnarFormat}. It travels with tasks. Thread-safe. */
public interface ColumnarFile extends Serializable {
  /** A slice has about as many rows as this at most. */
  int SLICE_ROWS = 1 << 17;

  /** A run of rows whose columns can each be read alone. */
  record Slice(int rows, List<Claim> columns) implements Serializable {}

  /**
   * What a file says of one column in one slice.
   *
   * @param nulls an estimate, but zero only if there is none
   * @param empty true only if all values are null
   * @param range bounds that need not be tight; null if there are none
   * @param bytes roughly the heap that the values will take
   */
  record Claim(int nulls, boolean empty, @Nullable ValueRange range, long bytes)
      implements Serializable {
    /** For a slice that takes its share of a longer run of rows, whose nulls are -1 if unknown. */
    public static Claim ofShare(
        int rows, long runRows, long nulls, @Nullable ValueRange range, long bytes) {
      double share = (double) rows / runRows;
      return new Claim(
          nulls == 0 ? 0 : (int) Math.max(1, Math.min(rows, nulls * share)),
          nulls == runRows,
          nulls == runRows ? null : range,
          Math.max(rows, (long) (bytes * share)));
    }
  }

  Schema schema();

  List<Slice> slices();

  List<String> warnings();

  Column read(DataFile file, int slice, int column) throws IOException;

  /** An estimate of a column's distinct values in a table of so many rows like this file's. */
  double distinct(DataFile file, int column, long tableRows) throws IOException;

  /** Finds by bisection how many equally likely values would show so many in a sample. */
  static double extrapolate(long seen, long sampleRows, long tableRows) {
    double low = (double) Math.max(1, seen);
    double high = (double) tableRows;
    while (high - low > Math.max(0.5, low / 100)) {
      double middle = (low + high) / 2;
      if (-middle * Math.expm1(-sampleRows / middle) < seen) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
