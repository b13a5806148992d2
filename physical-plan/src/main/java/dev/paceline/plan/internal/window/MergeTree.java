package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A segment tree for any aggregate whose states can be merged. Level {@code k} has the state of
 * each aligned run of {@code 2^k} rows, and a frame is at most two nodes from each level.
 *
 * <p>Nodes are the groups of ordinary accumulators, so each level is fed to all rows in one loop.
 */
final class MergeTree {
  /** Results are made for this many rows at a time, as a state may be large. */
  private static final int ROWS_PER_ACCUMULATOR = 1 << 16;

  private final AggregateFunction function;
  private final Arguments arguments;
  private final boolean leavesAreStates;
  private final List<Batch> levels = new ArrayList<>();

  private MergeTree(
      AggregateFunction function, Arguments arguments, boolean leavesAreStates, int longestRange) {
    this.leavesAreStates = leavesAreStates;
    this.function = function;
    this.arguments = arguments;
    levels.add(arguments.values());
    for (int level = 0; longestRange >> (level + 1) > 0; level++) {
      int nodes = arguments.size() >> (level + 1);
      Accumulator parents = function.newAccumulator();
      parents.ensureGroups(nodes);
      Feed feed = feed(parents, level == 0).from(levels.get(level));
      for (int child = 0; child < 2 * nodes; child++) {
        add(feed, level, child, child >> 1);
      }
      feed.flush();
      levels.add(new Batch(parents.state(nodes), nodes));
    }
  }

  static Column of(Block block, AggregateFunction function, Arguments arguments, Ranges[] frame) {
    return of(block, function, arguments, false, frame);
  }

  /** For frames over the function's states, of which there may be more or fewer than frames. */
  static Column ofStates(
      Block block, AggregateFunction function, Arguments states, Ranges[] frame) {
    return of(block, function, states, true, frame);
  }

  private static Column of(
      Block block,
      AggregateFunction function,
      Arguments arguments,
      boolean leavesAreStates,
      Ranges[] frame) {
    int size = frame[0].starts.length;
    int longest = 0;
    for (Ranges piece : frame) {
      longest = Math.max(longest, IntStream.range(0, size).map(piece::length).max().orElseThrow());
    }
    MergeTree tree = new MergeTree(function, arguments, leavesAreStates, longest);
    List<Column> results = new ArrayList<>();
    for (int from = 0; from < size; from += ROWS_PER_ACCUMULATOR) {
      block.checkCancelled();
      results.add(tree.results(frame, from, Math.min(size, from + ROWS_PER_ACCUMULATOR)));
    }
    return Columns.concat(function.resultType(), results);
  }

  private Column results(Ranges[] frame, int from, int to) {
    Accumulator results = function.newAccumulator();
    results.ensureGroups(to - from);
    Feed rows = feed(results, true);
    Feed states = feed(results, false);
    // Up the left side and down the right, so that each group gets its rows in order.
    for (Ranges piece : frame) {
      for (int level = 0; level < levels.size(); level++) {
        addSide(level == 0 ? rows : states, level, piece, from, to, true);
      }
      for (int level = levels.size() - 1; level >= 0; level--) {
        addSide(level == 0 ? rows : states, level, piece, from, to, false);
      }
    }
    return results.result(to - from);
  }

  /** Adds each range's outermost node of a level, if its parent reaches beyond the range. */
  private void addSide(Feed feed, int level, Ranges piece, int from, int to, boolean left) {
    feed.from(levels.get(level));
    for (int row = from; row < to; row++) {
      int first = -(-piece.starts[row] >> level);
      int end = piece.ends[row] >> level;
      if (first < end && ((left ? first : end) & 1) == 1) {
        add(feed, level, left ? first : end - 1, row - from);
      }
    }
    feed.flush();
  }

  private void add(Feed feed, int level, int node, int group) {
    if (level > 0 || arguments.taken().counts(node)) {
      feed.add(node, group);
    }
  }

  private Feed feed(Accumulator accumulator, boolean ofRows) {
    return new Feed(
        accumulator,
        ofRows ? arguments.types() : function.stateTypes(),
        !ofRows || leavesAreStates);
  }
}
