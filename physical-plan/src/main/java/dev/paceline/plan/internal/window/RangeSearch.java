package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.operator.ArithmeticOperators;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.vector.Checkpoints;
import java.util.Arrays;
import java.util.List;

/** Finds an edge of a RANGE frame: where the sort key passes the row's own, moved by an offset. */
final class RangeSearch {
  private final Column keys;
  private final Column bounds;
  private final int sign;
  private final boolean isEnd;

  // The same as arrays, if both are whole numbers, as they mostly are.
  private final long[] wholeKeys;
  private final long[] wholeBounds;

  private RangeSearch(Column keys, Column bounds, boolean descending, boolean isEnd) {
    this.keys = keys;
    this.bounds = bounds;
    this.isEnd = isEnd;
    sign = descending ? -1 : 1;
    boolean whole = keys instanceof IntegerColumn && bounds instanceof IntegerColumn;
    wholeKeys = whole ? ((IntegerColumn) keys).toLongs() : new long[0];
    wholeBounds = whole ? ((IntegerColumn) bounds).toLongs() : new long[0];
  }

  /** The key, and the key plus or minus the offset, in forms that can be compared. */
  static List<Expression> keyAndBound(Expression key, Expression offset, boolean adds) {
    DataType type = key.type();
    // An edge may lie outside the calendar, as it does from the 0001-01-01 that stands for "never".
    if (Coercions.isMoment(type) && offset.type().equals(DataType.INTERVAL_MONTHS)) {
      Expression time = Casts.cast(key, DataType.TIMESTAMP);
      Expression months = adds ? offset : ArithmeticOperators.negate(offset);
      return List.of(
          Casts.relabel(time, DataType.BIGINT),
          Invocations.call("+", Civil.class, "plusMonthsOrBeyond", DataType.BIGINT, time, months));
    }
    Expression wide = unbounded(key, offset.type());
    try {
      Expression bound =
          adds ? ArithmeticOperators.add(wide, offset) : ArithmeticOperators.subtract(wide, offset);
      return Coercions.comparable("RANGE", List.of(wide, bound));
    } catch (QueryException mismatch) {
      throw Failures.mismatch(
          "A RANGE frame cannot take an offset of type %s for a key of type %s. Use a number for numbers and an interval for times."
              .formatted(offset.type(), type));
    }
  }

  /** The key as a plain count, which neither wraps around midnight nor ends with the calendar. */
  private static Expression unbounded(Expression key, DataType offset) {
    DataType type = key.type();
    if (offset.equals(DataType.INTERVAL_MICROS)
        && (Coercions.isMoment(type) || type.equals(DataType.TIME))) {
      return Casts.relabel(
          type.equals(DataType.DATE) ? Casts.cast(key, DataType.TIMESTAMP) : key, offset);
    }
    if (type.equals(DataType.DATE) && offset.isInteger()) {
      return Casts.relabel(key, DataType.BIGINT);
    }
    return type.isInteger() ? Casts.cast(key, DataType.BIGINT) : key;
  }

  static int[] edge(Block block, Expression offset, int direction, boolean isEnd) {
    SortKey key = block.firstKey();
    List<Expression> both =
        keyAndBound(block.valueOf(key), offset, (direction > 0) != key.descending());
    RangeSearch search =
        new RangeSearch(
            block.column(both.get(0)), block.column(both.get(1)), key.descending(), isEnd);
    Ranges partitions = block.partitions();
    int[] edges = new int[block.size()];
    for (int start = 0; start < edges.length; start = partitions.ends[start]) {
      int end = partitions.ends[start];
      // Nulls stand together at one end. They are in range of each other and of nothing else.
      int from = search.keys.isNull(start) ? block.peers().ends[start] : start;
      int to = search.keys.isNull(end - 1) ? Math.max(from, block.peers().starts[end - 1]) : end;
      Arrays.fill(edges, start, from, isEnd ? from : start);
      Arrays.fill(edges, to, end, isEnd ? end : to);
      for (int row = from, last = from; row < to; row++) {
        Checkpoints.atStep(row);
        if (search.bounds.isNull(row) || direction * search.compare(row, row) > 0) {
          throw Frames.invalidOffset();
        }
        last = search.find(row, from, to, last);
        edges[row] = last;
      }
    }
    return edges;
  }

  /** The first position that is not before the row's edge. It is seldom far past the last row's. */
  private int find(int row, int from, int to, int guess) {
    int low = guess > from && !isBefore(guess - 1, row) ? from : guess;
    int high = low;
    for (long step = 1; high < to && isBefore(high, row); step *= 2) {
      low = high + 1;
      high = (int) Math.min(to, high + step);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isBefore(middle, row)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private boolean isBefore(int position, int row) {
    return compare(position, row) < (isEnd ? 1 : 0);
  }

  /** Orders the key at a position against the bound of a row. */
  private int compare(int position, int row) {
    return sign
        * (wholeKeys.length > 0
            ? Long.compare(wholeKeys[position], wholeBounds[row])
            : Cells.compare(keys, position, bounds, row));
  }
}
