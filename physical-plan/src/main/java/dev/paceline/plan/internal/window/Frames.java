package dev.paceline.plan.internal.window;

import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.support.Failures;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the frame of each row: one range, or up to three in order if rows are excluded. */
final class Frames {
  private Frames() {}

  static List<Ranges> of(Block block, Frame frame) {
    return between(
        block,
        frame,
        edge(block, frame.unit(), frame.start(), false),
        edge(block, frame.unit(), frame.end(), true));
  }

  /** The frame with the given edges, of which an end may be before its start. */
  static List<Ranges> between(Block block, Frame frame, int[] starts, int[] unchecked) {
    int[] ends = new int[starts.length];
    for (int row = 0; row < ends.length; row++) {
      ends[row] = Math.max(starts[row], unchecked[row]);
    }
    Ranges whole = new Ranges(starts, ends);
    if (frame.exclusion() == Frame.Exclusion.NO_OTHERS) {
      return List.of(whole);
    }
    Ranges self = new Ranges(counting(0, starts.length), counting(1, starts.length));
    Ranges excluded = frame.exclusion() == Frame.Exclusion.CURRENT_ROW ? self : block.peers();
    Ranges before = new Ranges(starts, within(whole, excluded.starts));
    Ranges after = new Ranges(within(whole, excluded.ends), ends);
    return frame.exclusion() == Frame.Exclusion.TIES
        ? List.of(before, new Ranges(within(whole, self.starts), within(whole, self.ends)), after)
        : List.of(before, after);
  }

  static int[] edge(Block block, Frame.Unit unit, Frame.Edge edge, boolean isEnd) {
    Expression offset = edge.offset();
    if (offset != null) {
      return switch (unit) {
        case ROWS -> byRows(block, block.numbers(offset), edge.direction(), isEnd);
        case GROUPS -> byGroups(block, block.numbers(offset), edge.direction(), isEnd);
        case RANGE -> RangeSearch.edge(block, offset, edge.direction(), isEnd);
      };
    }
    if (edge.direction() == 0 && unit == Frame.Unit.ROWS) {
      return counting(isEnd ? 1 : 0, block.size());
    }
    Ranges runs = edge.direction() == 0 ? block.peers() : block.partitions();
    return isEnd ? runs.ends : runs.starts;
  }

  private static int[] byRows(Block block, Block.Numbers offsets, int direction, boolean isEnd) {
    Ranges partitions = block.partitions();
    int[] edges = new int[block.size()];
    for (int row = 0; row < edges.length; row++) {
      long edge = row + direction * offset(offsets, row) + (isEnd ? 1 : 0);
      edges[row] = (int) Math.max(partitions.starts[row], Math.min(partitions.ends[row], edge));
    }
    return edges;
  }

  private static int[] byGroups(Block block, Block.Numbers offsets, int direction, boolean isEnd) {
    int size = block.size();
    int[] peerStarts = block.peers().starts;
    int[] groupStarts =
        IntStream.rangeClosed(0, size)
            .filter(row -> row == size || peerStarts[row] == row)
            .toArray();
    int[] edges = new int[size];
    for (int row = 0, group = -1; row < size; row++) {
      group += peerStarts[row] == row ? 1 : 0;
      long target = group + direction * offset(offsets, row) + (isEnd ? 1 : 0);
      edges[row] = groupStarts[(int) Math.max(0, Math.min(groupStarts.length - 1, target))];
    }
    return within(block.partitions(), edges);
  }

  static long offset(Block.Numbers offsets, int row) {
    if (offsets.isNull(row) || offsets.get(row) < 0) {
      throw invalidOffset();
    }
    return offsets.get(row);
  }

  static QueryException invalidOffset() {
    return Failures.invalid(
        "The offset before PRECEDING or FOLLOWING in a window frame cannot be negative or NULL.");
  }

  private static int[] within(Ranges limits, int[] positions) {
    int[] limited = new int[positions.length];
    for (int row = 0; row < limited.length; row++) {
      limited[row] = Math.max(limits.starts[row], Math.min(limits.ends[row], positions[row]));
    }
    return limited;
  }

  private static int[] counting(int first, int size) {
    return IntStream.range(first, first + size).toArray();
  }
}
