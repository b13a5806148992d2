package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.function.aggregate.DistinctEstimate;
import dev.paceline.plan.internal.function.aggregate.Extreme;
import dev.paceline.plan.internal.function.aggregate.Frequency;
import dev.paceline.plan.internal.function.aggregate.Joining;
import dev.paceline.plan.internal.function.aggregate.Pick;
import dev.paceline.plan.internal.function.aggregate.Quantile;
import dev.paceline.plan.internal.function.user.UserAggregation;
import dev.paceline.plan.internal.sort.RowOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Chooses how to compute an aggregate over each row's frame, so that the work for a row does not
 * grow with the frame, or only with its logarithm.
 *
 * <p>Texts that are joined in an order of their own, or only once each, are gathered for each
 * frame, which takes as long as the result is. So are the values of a user's aggregate that cannot
 * take a value out again, and those of a mode whose ties have an order.
 */
final class FrameAggregation {
  private FrameAggregation() {}

  static Column of(Block block, AggregateCall call, List<Ranges> pieces) {
    Ranges[] frame = pieces.toArray(Ranges[]::new);
    boolean estimates = call.function() instanceof DistinctEstimate;
    AggregateFunction function = estimates ? new Count() : call.function();
    boolean distinct = estimates || (call.distinct() && !(function instanceof Extreme));
    Arguments arguments = Arguments.of(block, call);
    boolean ordered = !call.order().isEmpty();
    if (ordered && function instanceof Pick pick && pick.row() != Pick.Row.ONLY) {
      Pick.Row row = pick.row() == Pick.Row.LAST ? Pick.Row.GREATEST : Pick.Row.LEAST;
      function = new Pick(pick.name(), row, DataType.INTEGER, pick.resultType());
      arguments = arguments.withKeys(ranksOfPicks(block, call, pick, arguments));
      distinct = false;
    } else if (ordered
        && (dependsOnOrder(function)
            || (function instanceof Frequency counted && counted.isMode()))) {
      return EachFrame.of(block, function, arguments, frame, distinct, block.ranks(call.order()));
    }
    Ranges partitions = block.partitions();
    boolean grows = frame.length == 1 && Arrays.equals(frame[0].starts, partitions.starts);
    if (distinct && grows) {
      arguments = arguments.firstOccurrences(partitions);
    } else if (distinct) {
      return ofDistinct(block, function, arguments, frame);
    }
    Optional<Column> direct = RunningTotals.of(function, arguments, frame);
    if (direct.isPresent()) {
      return direct.get();
    }
    if (grows && Arrays.equals(frame[0].ends, partitions.ends)) {
      return EachFrame.of(block, function, arguments, frame, false, null);
    }
    if (function instanceof Frequency frequency) {
      return MovingCounts.frequency(frequency, arguments, frame, false);
    }
    if (function instanceof Quantile quantile) {
      return MovingQuantiles.of(quantile, arguments, frame);
    }
    if (function instanceof UserAggregation user && frame.length == 1 && frame[0].onlyAdvances()) {
      return sliding(block, user.running(arguments.values()), arguments, frame[0]);
    }
    return function.stateTypes().isEmpty()
        ? EachFrame.of(block, function, arguments, frame, false, null)
        : MergeTree.of(block, function, arguments, frame);
  }

  /** Each row's place by a pick's own key and, where that ties, by the call's order. */
  private static int[] ranksOfPicks(
      Block block, AggregateCall call, Pick pick, Arguments arguments) {
    int[] ranks = block.ranks(call.order());
    if (pick.row() == Pick.Row.FIRST || pick.row() == Pick.Row.LAST) {
      return ranks;
    }
    return RowOrder.ranks(
        new Batch(
            List.of(arguments.first(), new IntColumn(ranks, ranks.length, null)), ranks.length),
        List.of(
            new SortKey(0, pick.row() == Pick.Row.GREATEST, false), new SortKey(1, false, false)));
  }

  private static Column ofDistinct(
      Block block, AggregateFunction function, Arguments arguments, Ranges[] frame) {
    if (function instanceof Count
        || (function instanceof Total && !function.resultType().isFloating())) {
      return MovingCounts.distinct(function, arguments, frame);
    }
    if (function instanceof Frequency frequency) {
      return MovingCounts.frequency(frequency, arguments, frame, true);
    }
    if (function instanceof Quantile quantile) {
      return DistinctQuantiles.of(quantile, arguments, frame);
    }
    if (function instanceof Pick pick && pick.row() != Pick.Row.ONLY) {
      return MergeTree.of(block, function, arguments, frame);
    }
    return dependsOnOrder(function)
        ? EachFrame.of(block, function, arguments, frame, true, null)
        : StayTree.of(block, function, arguments, frame);
  }

  private static boolean dependsOnOrder(AggregateFunction function) {
    return function instanceof Joining || function instanceof UserAggregation;
  }

  private static Column sliding(
      Block block, UserAggregation.Running state, Arguments arguments, Ranges frame) {
    for (int row = 0, start = 0, end = 0; row < arguments.size(); row++) {
      block.checkCancelled();
      for (; start < frame.starts[row]; start++) {
        if (frame.starts[row] >= end || (arguments.taken().counts(start) && !state.remove(start))) {
          state.clear();
          start = frame.starts[row];
          end = start;
          break;
        }
      }
      for (; end < frame.ends[row]; end++) {
        if (arguments.taken().counts(end)) {
          state.add(end);
        }
      }
      state.appendResult();
    }
    return state.results();
  }
}
