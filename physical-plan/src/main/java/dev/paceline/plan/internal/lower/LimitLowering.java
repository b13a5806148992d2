package dev.paceline.plan.internal.lower;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.node.Limit;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.operator.RowRange;
import dev.paceline.rdd.internal.engine.Primitives;

/** Cuts each partition short, and then takes the wanted rows from all of them in order. */
final class LimitLowering {
  /**
   * More rows than this are not collected in parallel, but streamed one partition after another.
   */
  private static final long MAX_COLLECTED_ROWS = 1 << 17;

  private LimitLowering() {}

  static Flow lower(Lowering lowering, Limit limit) {
    long offset = value(lowering.bind(limit.offset()), "OFFSET", 0);
    long count = value(lowering.bind(limit.count()), "LIMIT", Long.MAX_VALUE);
    long needed = count > Long.MAX_VALUE - offset ? Long.MAX_VALUE : offset + count;
    LiveScanLowering.noteLimit(lowering, limit.input(), needed);
    Flow input =
        limit.input() instanceof Sort sort && needed <= MAX_COLLECTED_ROWS
            ? SortLowering.top(lowering, sort, (int) needed)
            : lowering.lower(limit.input());
    if (input.placement().partitions() > 1) {
      Flow shortened = input.then("limit", (task, rows) -> new RowRange(rows, 0, needed));
      input =
          needed <= MAX_COLLECTED_ROWS
              ? Exchanges.gather(shortened)
              : Flow.from(
                  "read",
                  Primitives.concat(shortened.toRdd(), "partitions in turn"),
                  input.schema(),
                  Placement.unknown(1),
                  input.outline());
    }
    return input
        .then("limit", (task, rows) -> new RowRange(rows, offset, count))
        .shownAs(
            () ->
                "Limit "
                    + (count == Long.MAX_VALUE ? "all" : count)
                    + (offset == 0 ? "" : " after " + offset));
  }

  private static long value(Expression expression, String clause, long ifNull) {
    if (!(Evaluator.evaluate(expression).value() instanceof Number number)) {
      return ifNull;
    }
    if (number.longValue() < 0) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT, clause + " must be zero or more, but is " + number + ".");
    }
    return number.longValue();
  }
}
