package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.plan.internal.expr.Literal;
import java.util.List;

/** The functions that give the value of another row. */
final class Navigation {
  private Navigation() {}

  static Column shift(Block block, WindowFunction.Shift shift, boolean ignoresNulls) {
    int size = block.size();
    Column values = block.column(shift.value());
    Block.Numbers offsets = block.numbers(shift.offset());
    Ranges partitions = block.partitions();
    boolean skips = ignoresNulls && values.mayHaveNulls();
    Tally tally = Tally.ofPresent(skips ? size : 0, List.of(values));
    int[] counted = tally.rows();
    boolean hasDefault = !(shift.otherwise() instanceof Literal literal && literal.value() == null);
    int[] picked = new int[size];
    for (int row = 0; row < size; row++) {
      long offset = shift.backwards() ? -offsets.get(row) : offsets.get(row);
      int start = partitions.starts[row];
      int end = partitions.ends[row];
      long target = row + offset;
      if (skips && offset != 0) {
        long number = offset < 0 ? tally.before[row] + offset : tally.before[row + 1] + offset - 1;
        target = number >= 0 && number < counted.length ? counted[(int) number] : -1;
      }
      int outside = hasDefault ? size + row : Gathers.NULL;
      picked[row] =
          offsets.isNull(row)
              ? Gathers.NULL
              : target >= start && target < end ? (int) target : outside;
    }
    Column choices =
        hasDefault
            ? Columns.concat(shift.type(), List.of(values, block.column(shift.otherwise())))
            : values;
    return Gathers.orNull(shift.type(), choices, picked);
  }

  static Column nth(
      Block block, WindowFunction.Nth nth, List<Ranges> pieces, boolean ignoresNulls) {
    Ranges[] frame = pieces.toArray(Ranges[]::new);
    Column values = block.column(nth.value());
    Block.Numbers positions = block.numbers(nth.position());
    Tally tally = Tally.ofPresent(block.size(), ignoresNulls ? List.of(values) : List.of());
    int[] counted = tally.rows();
    int[] picked = new int[block.size()];
    for (int row = 0; row < picked.length; row++) {
      long skipped =
          nth.fromEnd() ? tally.within(frame, row) - positions.get(row) : positions.get(row) - 1;
      picked[row] = Gathers.NULL;
      for (int piece = 0; piece < frame.length && skipped >= 0; piece++) {
        int first = tally.before[frame[piece].starts[row]];
        int count = tally.before[frame[piece].ends[row]] - first;
        if (skipped < count) {
          picked[row] = counted[first + (int) skipped];
        }
        skipped -= count;
      }
    }
    return Gathers.orNull(nth.type(), values, picked);
  }
}
