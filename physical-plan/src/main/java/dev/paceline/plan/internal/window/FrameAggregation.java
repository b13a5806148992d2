package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.function.aggregate.DistinctEstimate;
import dev.paceline.plan.internal.function.aggregate.Extreme;
import dev.paceline.plan.internal.function.aggregate.Frequency;
import dev.paceline.plan.internal.function.aggregate.Holistic;
import dev.paceline.plan.internal.function.aggregate.Quantile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Chooses how to compute an aggregate over each row's frame, so that the work for a row does not
 * grow with the frame, or only with its logarithm.
 *
 * <p>What is left over, such as a user's aggregate or {@code mad} over a moving frame, is computed
 * afresh for each distinct frame.
 */
final class FrameAggregation {
  private FrameAggregation() {}

  static Column of(Block block, AggregateCall call, List<Ranges> pieces) {
    Ranges[] frame = pieces.toArray(Ranges[]::new);
    boolean estimates = call.function() instanceof DistinctEstimate;
    AggregateFunction function = estimates ? new Count() : call.function();
    boolean distinct = estimates || (call.distinct() && !(function instanceof Extreme));
    Arguments arguments = Arguments.of(block, call);
    Ranges partitions = block.partitions();
    boolean grows = frame.length == 1 && Arrays.equals(frame[0].starts, partitions.starts);
    if (distinct && grows) {
      arguments = arguments.firstOccurrences(partitions);
    } else if (distinct) {
      return function instanceof Count
              || (function instanceof Total && !function.resultType().isFloating())
          ? MovingCounts.distinct(function, arguments, frame)
          : EachFrame.of(block, function, arguments, frame, true);
    }
    Optional<Column> direct = RunningTotals.of(function, arguments, frame);
    if (direct.isPresent()) {
      return direct.get();
    }
    if (grows && Arrays.equals(frame[0].ends, partitions.ends)) {
      return EachFrame.of(block, function, arguments, frame, false);
    }
    if (function instanceof Frequency frequency) {
      return MovingCounts.frequency(frequency, arguments, frame);
    }
    if (function instanceof Quantile quantile && quantile.blend() != Quantile.Blend.DEVIATION) {
      return MovingQuantiles.of(quantile, arguments, frame);
    }
    return function instanceof Holistic || function.stateTypes().isEmpty()
        ? EachFrame.of(block, function, arguments, frame, false)
        : MergeTree.of(block, function, arguments, frame);
  }
}
