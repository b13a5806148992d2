package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.function.aggregate.DistinctEstimate;
import dev.paceline.plan.internal.operator.AggregateSpec;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.internal.lineage.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Computes window calls for one partition that does not fit in memory, a page of rows at a time.
 * Each call reads only the pages that its frames start and end in, and summaries of the others.
 */
final class PagedPartition {
  private final WindowOperator window;
  private final Workspace workspace;
  private final Pages pages;
  private final List<PagedCall> calls = new ArrayList<>();

  /** The aggregates whose frame is the whole partition, which are computed in one pass. */
  private final List<AggregateCall> totals = new ArrayList<>();

  private Batch totalValues = new Batch(List.of(), 1);

  PagedPartition(WindowOperator window, Workspace workspace) {
    this.window = window;
    this.workspace = workspace;
    pages = new Pages(window, workspace);
    window.calls().forEach(call -> calls.add(plan(call)));
  }

  /** Adds the next rows, of which there is at least one, as a page. */
  void add(Batch batch) {
    Block block = pages.add(batch);
    calls.forEach(call -> call.note(block));
  }

  /** All rows, and the value of each call. */
  RowSource finish() {
    if (!totals.isEmpty()) {
      RowSource all = RowSource.ofEach(pageNumbers(), page -> RowSource.of(pages.read(page)));
      AggregateSpec spec =
          new AggregateSpec(AggregateSpec.Phase.COMPLETE, window.types(), List.of(), totals, -1);
      totalValues = Iterators.toList(spec.run(all, workspace).batches()).get(0);
    }
    return pages.closedAfter(RowSource.ofEach(pageNumbers(), this::rowsOf));
  }

  private Iterator<Integer> pageNumbers() {
    return IntStream.range(0, pages.count()).iterator();
  }

  private RowSource rowsOf(int page) {
    Batch rows = pages.get(page).rows();
    List<Column> values = calls.stream().map(call -> call.values(page)).toList();
    return WindowOperator.beside(RowSource.of(rows), new Batch(values, rows.rowCount()));
  }

  private PagedCall plan(WindowCall call) {
    WindowFunction function = call.function();
    if (function == WindowFunction.Ranking.DENSE_RANK) {
      return this::denseRanks;
    } else if (function instanceof WindowFunction.Ranking ranking) {
      return page -> Ranks.of(pages.get(page).block(), ranking);
    } else if (function instanceof WindowFunction.Ntile ntile) {
      return page -> Ranks.buckets(pages.get(page).block(), ntile);
    } else if (function instanceof WindowFunction.Aggregation aggregation) {
      return plan(exact(aggregation.call()), call.frame());
    }
    return new PagedNavigation(pages, call);
  }

  private PagedCall plan(AggregateCall call, Frame frame) {
    if (coversPartition(frame)) {
      return total(call);
    }
    return PagedStates.suits(call, frame)
        ? new PagedStates(pages, call, frame, workspace)
        : new PagedSpans(pages, window, call, frame, workspace);
  }

  /** Over a window an estimate is exact, and must not depend on the memory. */
  private static AggregateCall exact(AggregateCall call) {
    return call.function() instanceof DistinctEstimate
        ? new AggregateCall(new Count(), call.arguments(), true, call.filter(), List.of())
        : call;
  }

  private Column denseRanks(int page) {
    int[] ranks = pages.groups(page);
    Arrays.setAll(ranks, row -> ranks[row] + 1);
    return new IntColumn(ranks, ranks.length, null);
  }

  private boolean coversPartition(Frame frame) {
    boolean allTie = window.orderBy().isEmpty() && frame.unit() != Frame.Unit.ROWS;
    return frame.exclusion() == Frame.Exclusion.NO_OTHERS
        && frame.start().equals(Frame.Edge.UNBOUNDED_PRECEDING)
        && (frame.end().equals(Frame.Edge.UNBOUNDED_FOLLOWING)
            || (allTie && frame.end().equals(Frame.Edge.CURRENT_ROW)));
  }

  private PagedCall total(AggregateCall call) {
    int column = totals.size();
    totals.add(call);
    return page -> {
      int count = pages.get(page).rows().rowCount();
      return totalValues.column(column).gather(new int[count], count);
    };
  }
}
