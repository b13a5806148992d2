package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.function.aggregate.Extreme;
import dev.paceline.plan.internal.function.aggregate.Holistic;
import dev.paceline.plan.internal.function.aggregate.Joining;
import dev.paceline.plan.internal.spill.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate with small states that can be merged, over frames of any length.
 *
 * <p>For a page of rows it lines up states: one for each row of the pages in which some frame
 * starts or ends, and one for each whole page between those. That line is short, and each frame is
 * a range of it.
 */
final class PagedStates implements PagedCall {
  /** As many as one row's frame, with rows excluded from it, has edges. */
  private static final int MAX_OPEN_PAGES = 6;

  private final Pages pages;
  private final AggregateCall call;
  private final AggregateFunction function;
  private final Frame frame;
  private final List<Batch> noted = new ArrayList<>();
  private @Nullable Batch pageStates;

  /** For a call with DISTINCT: what finds the rows that count, and then those rows. */
  private final @Nullable FirstRows distinct;

  private @Nullable BitSet counted;

  PagedStates(Pages pages, AggregateCall call, Frame frame, Workspace workspace) {
    this.pages = pages;
    this.call = call;
    this.frame = frame;
    function = call.function();
    distinct =
        call.distinct() && !(function instanceof Extreme) ? new FirstRows(call, workspace) : null;
  }

  static boolean suits(AggregateCall call, Frame frame) {
    AggregateFunction function = call.function();
    boolean small =
        !function.stateTypes().isEmpty()
            && !(function instanceof Holistic || function instanceof Joining);
    boolean fromStart =
        frame.start().equals(Frame.Edge.UNBOUNDED_PRECEDING)
            && frame.exclusion() == Frame.Exclusion.NO_OTHERS;
    return function instanceof Extreme
        || (small && call.order().isEmpty() && (fromStart || !call.distinct()));
  }

  @Override
  public void note(Block page) {
    if (distinct == null) {
      noted.add(states(page, 0, false));
    } else {
      distinct.add(Arguments.of(page, call));
    }
  }

  @Override
  public Column values(int page) {
    if (pageStates == null) {
      if (distinct != null) {
        counted = distinct.finish();
        IntStream.range(0, pages.count()).forEach(each -> noted.add(states(each, false)));
      }
      pageStates = Batch.concat(function.stateTypes(), noted);
      noted.clear();
    }
    return values(pages.get(page).block(), PagedFrames.of(pages, page, frame), pageStates);
  }

  private Column values(Block own, Ranges[] frames, Batch ofPages) {
    BitSet open = new BitSet();
    for (Ranges piece : frames) {
      markPages(piece.starts, open);
      markPages(piece.ends, open);
    }
    int rows = frames[0].starts.length;
    if (open.cardinality() > MAX_OPEN_PAGES) {
      return Columns.concat(
          function.resultType(),
          List.of(
              values(own, slice(frames, 0, rows / 2), ofPages),
              values(own, slice(frames, rows / 2, rows), ofPages)));
    }
    List<Batch> line = new ArrayList<>();
    int[] places = new int[pages.count() + 1];
    for (int page = 0, end; page < pages.count(); page = end) {
      int nextOpen = open.nextSetBit(page);
      end = nextOpen == page ? page + 1 : nextOpen < 0 ? pages.count() : nextOpen;
      Batch part = nextOpen == page ? states(page, true) : ofPages.slice(page, end);
      line.add(part);
      for (int next = page + 1; next <= end; next++) {
        places[next] = places[page] + (next == end ? part.rowCount() : next - page);
      }
    }
    Ranges[] placed =
        Stream.of(frames)
            .map(piece -> new Ranges(place(piece.starts, places), place(piece.ends, places)))
            .toArray(Ranges[]::new);
    return merge(own, Batch.concat(function.stateTypes(), line), placed);
  }

  private Column merge(Block own, Batch line, Ranges[] frames) {
    Arguments states =
        new Arguments(
            function.stateTypes(), line, Tally.ofPresent(line.rowCount(), line.columns()));
    // The states of the other running functions are values of their own kind.
    AggregateFunction merging = function instanceof Count ? new Total(DataType.BIGINT) : function;
    return RunningTotals.of(merging, states, frames)
        .orElseGet(() -> MergeTree.ofStates(own, function, states, frames));
  }

  private Batch states(int page, boolean ofEachRow) {
    return states(pages.get(page).block(), pages.firstRow(page), ofEachRow);
  }

  /** The state of each row of a page, or one for all of them. */
  private Batch states(Block page, int firstRow, boolean ofEachRow) {
    Arguments arguments = Arguments.of(page, call);
    int groups = ofEachRow ? page.size() : 1;
    Accumulator accumulator = function.newAccumulator();
    accumulator.ensureGroups(groups);
    Feed feed = new Feed(accumulator, arguments.types(), false).from(arguments.values());
    for (int row = 0; row < page.size(); row++) {
      if (counted == null ? arguments.taken().counts(row) : counted.get(firstRow + row)) {
        feed.add(row, ofEachRow ? row : 0);
      }
    }
    feed.flush();
    return new Batch(accumulator.state(groups), groups);
  }

  private void markPages(int[] edges, BitSet open) {
    for (int i = 0, page = 0; i < edges.length; i++) {
      page = pages.pageOf(edges[i], page);
      if (edges[i] != pages.firstRow(page)) {
        open.set(page);
      }
    }
  }

  private int[] place(int[] edges, int[] places) {
    int[] placed = new int[edges.length];
    for (int i = 0, page = 0; i < edges.length; i++) {
      page = pages.pageOf(edges[i], page);
      placed[i] = places[page] + edges[i] - pages.firstRow(page);
    }
    return placed;
  }

  private static Ranges[] slice(Ranges[] frames, int from, int to) {
    return Stream.of(frames)
        .map(
            piece ->
                new Ranges(
                    Arrays.copyOfRange(piece.starts, from, to),
                    Arrays.copyOfRange(piece.ends, from, to)))
        .toArray(Ranges[]::new);
  }
}
