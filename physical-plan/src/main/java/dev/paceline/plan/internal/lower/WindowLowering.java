package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.window.Frame;
import dev.paceline.plan.internal.window.LeadingRows;
import dev.paceline.plan.internal.window.Window;
import dev.paceline.plan.internal.window.WindowCall;
import dev.paceline.plan.internal.window.WindowFunction;
import dev.paceline.plan.internal.window.WindowOperator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Lowers a window, and drops early the rows that a filter on its ranks will not keep. */
final class WindowLowering {
  private static final long NO_LIMIT = Long.MAX_VALUE;

  private WindowLowering() {}

  static Flow lower(Lowering lowering, Window window) {
    Flow input = lowering.lower(window.input());
    List<DataType> types = input.schema().types();
    List<Integer> partitionBy = window.partitionBy();
    // Removed, since the same node may occur again without that filter.
    long limit = Objects.requireNonNullElse(lowering.rankLimits().remove(window), NO_LIMIT);
    Workspace.Owner owner = lowering.owner("the window");
    Flow candidates = input;
    int partitions = SortLowering.partitionsFor(lowering, window);
    if (limit <= LeadingRows.MAX_LIMIT && !window.orderBy().isEmpty()) {
      SortKey first = window.orderBy().get(0);
      partitions = lowering.settings().partitions();
      candidates =
          input
              .then(
                  "leading rows",
                  (task, rows) ->
                      new LeadingRows(
                          rows, types, partitionBy, first, (int) limit, owner.open(task)))
              .shownAs(() -> "Drop rows that cannot rank in the top " + limit);
    }
    WindowOperator operator =
        new WindowOperator(
            types,
            partitionBy,
            window.orderBy(),
            window.calls().stream().map(call -> call.rewrite(lowering::bind)).toList());
    Flow together = Exchanges.together(candidates, partitionBy, partitions);
    return together
        .then("window", (task, rows) -> operator.open(rows, owner.open(task)))
        .giving(window.schema(), together.placement().unordered())
        .shownAs(() -> describe(operator, input.sql()) + owner.note());
  }

  /**
   * Notes for a window below a filter, with at most projections between them, that no row past some
   * rank is wanted. That is safe if all its calls are ranks, which later rows do not change.
   */
  static void noteRankLimit(Lowering lowering, PlanNode input, Expression condition) {
    for (Expression conjunct : Expressions.conjuncts(condition)) {
      if (conjunct instanceof Comparison test) {
        noteRankLimit(lowering, input, test.left(), test.operator(), test.right());
        noteRankLimit(lowering, input, test.right(), test.operator().mirrored(), test.left());
      }
    }
  }

  private static void noteRankLimit(
      Lowering lowering,
      PlanNode node,
      Expression rank,
      Comparison.Operator operator,
      Expression bound) {
    boolean limits =
        operator == Comparison.Operator.EQUAL
            || operator == Comparison.Operator.LESS
            || operator == Comparison.Operator.LESS_OR_EQUAL;
    if (!limits
        || !(Expressions.storedAs(rank) instanceof ColumnRef column)
        || !(bound instanceof Literal literal
            && bound.type().isInteger()
            && literal.value() instanceof Number most)) {
      return;
    }
    if (node instanceof Project project) {
      noteRankLimit(
          lowering, project.input(), project.expressions().get(column.index()), operator, bound);
    } else if (node instanceof Window window
        && column.index() >= window.input().schema().size()
        && window.calls().stream()
            .map(WindowCall::function)
            .allMatch(
                call ->
                    call == WindowFunction.Ranking.ROW_NUMBER
                        || call == WindowFunction.Ranking.RANK)) {
      lowering.rankLimits().merge(window, Math.max(1, most.longValue()), Math::min);
    }
  }

  private static String describe(WindowOperator window, ExpressionText sql) {
    return "Window "
        + ExpressionText.list(window.calls(), call -> describe(call, sql))
        + (window.partitionBy().isEmpty()
            ? ""
            : " partitioned by " + sql.columns(window.partitionBy()))
        + (window.orderBy().isEmpty() ? "" : " ordered by " + sql.order(window.orderBy()));
  }

  private static String describe(WindowCall call, ExpressionText sql) {
    WindowFunction function = call.function();
    Frame frame = call.frame();
    return (function instanceof WindowFunction.Aggregation aggregation
            ? sql.of(aggregation.call())
            : function.name().toLowerCase(Locale.ROOT)
                + "("
                + ExpressionText.list(function.arguments(), sql::of)
                + ")")
        + (frame.equals(Frame.DEFAULT)
            ? ""
            : " %s BETWEEN %s AND %s"
                .formatted(frame.unit(), describe(frame.start(), sql), describe(frame.end(), sql)))
        + (frame.exclusion() == Frame.Exclusion.NO_OTHERS
            ? ""
            : " EXCLUDE " + frame.exclusion().name().replace('_', ' '));
  }

  private static String describe(Frame.Edge edge, ExpressionText sql) {
    Expression offset = edge.offset();
    return edge.direction() == 0
        ? "CURRENT ROW"
        : (offset == null ? "UNBOUNDED" : sql.of(offset))
            + (edge.direction() < 0 ? " PRECEDING" : " FOLLOWING");
  }
}
