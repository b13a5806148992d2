package dev.paceline.plan.internal.window;

import dev.paceline.plan.internal.expr.Expression;
import java.io.Serializable;
import java.util.function.UnaryOperator;

/**
 * A window function with its frame.
 *
 * @param ignoresNulls whether a function that picks a row passes over those whose value is null
 */
public record WindowCall(WindowFunction function, Frame frame, boolean ignoresNulls)
    implements Serializable {
  public WindowCall rewrite(UnaryOperator<Expression> rule) {
    WindowFunction rewritten = function;
    if (function instanceof WindowFunction.Ntile ntile) {
      rewritten = new WindowFunction.Ntile(rule.apply(ntile.buckets()));
    } else if (function instanceof WindowFunction.Shift shift) {
      rewritten =
          new WindowFunction.Shift(
              rule.apply(shift.value()),
              rule.apply(shift.offset()),
              rule.apply(shift.otherwise()),
              shift.backwards());
    } else if (function instanceof WindowFunction.Nth nth) {
      rewritten =
          new WindowFunction.Nth(
              rule.apply(nth.value()), rule.apply(nth.position()), nth.fromEnd());
    } else if (function instanceof WindowFunction.Aggregation aggregation) {
      rewritten = new WindowFunction.Aggregation(aggregation.call().rewrite(rule));
    }
    return new WindowCall(rewritten, frame.rewrite(rule), ignoresNulls);
  }
}
