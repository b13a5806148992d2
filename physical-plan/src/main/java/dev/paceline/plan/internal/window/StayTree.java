package dev.paceline.plan.internal.window;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A DISTINCT aggregate whose states can be merged, over any frames.
 *
 * <p>A value stays in the frames of a run of rows, and then may come back for another. Each stay is
 * added to at most two nodes on each level of a segment tree over the rows, and each node passes
 * its state down to its children. So a row's leaf gets each value of its frame exactly once.
 */
final class StayTree {
  private StayTree() {}

  /**
   * The rows from {@code start} up to {@code end} have the value of {@code row} in their frames.
   */
  private record Stay(int row, int start, int end) {}

  static Column of(Block block, AggregateFunction function, Arguments arguments, Ranges[] frame) {
    List<Stay> stays = stays(arguments, frame);
    int last = arguments.size() - 1;
    Batch parents = new Batch(List.of(), 0);
    for (int level = Integer.SIZE - Integer.numberOfLeadingZeros(last); ; level--) {
      block.checkCancelled();
      int nodes = (last >> level) + 1;
      Accumulator states = function.newAccumulator();
      states.ensureGroups(nodes);
      Feed inherited = new Feed(states, function.stateTypes(), true).from(parents);
      for (int node = 0; node < Math.min(nodes, 2 * parents.rowCount()); node++) {
        inherited.add(node >> 1, node);
      }
      inherited.flush();
      Feed own = new Feed(states, arguments.types(), false).from(arguments.values());
      for (Stay stay : stays) {
        int first = -(-stay.start() >> level);
        int end = stay.end() >> level;
        if (first < end && (first & 1) == 1) {
          own.add(stay.row(), first);
        }
        if (first < end && (end & 1) == 1) {
          own.add(stay.row(), end - 1);
        }
      }
      own.flush();
      if (level == 0) {
        return states.result(nodes);
      }
      parents = new Batch(states.state(nodes), nodes);
    }
  }

  private static List<Stay> stays(Arguments arguments, Ranges[] frame) {
    MovingCounts counts = new MovingCounts(arguments, frame, true);
    int size = arguments.size();
    List<Stay> stays = new ArrayList<>();
    Map<Integer, Stay> open = new HashMap<>();
    for (int row = 0; row < size; row++) {
      int now = row;
      counts.moveTo(
          row,
          (changed, before, after) -> {
            if (after > 0) {
              open.put(counts.idOf(changed), new Stay(changed, now, size));
            } else {
              stays.add(
                  new Stay(
                      changed, requireNonNull(open.remove(counts.idOf(changed))).start(), now));
            }
          });
    }
    stays.addAll(open.values());
    return stays;
  }
}
