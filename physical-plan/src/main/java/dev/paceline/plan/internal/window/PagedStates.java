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
import dev.paceline.plan.internal.function.aggregate.DistinctEstimate;
import dev.paceline.plan.internal.function.aggregate.Extreme;
import dev.paceline.plan.internal.function.aggregate.Holistic;
import dev.paceline.plan.internal.function.aggregate.Joining;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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

  PagedStates(Pages pages, AggregateCall call, Frame frame) {
    this.pages = pages;
    this.call = call;
    this.frame = frame;
    function = call.function();
  }

  static boolean suits(AggregateCall call) {
    AggregateFunction function = call.function();
    boolean grows =
        function instanceof Holistic
            || function instanceof Joining
            || function instanceof DistinctEstimate;
    return function instanceof Extreme || (call.isSplittable() && !grows);
  }

  @Override
  public void note(Block page) {
    noted.add(states(page, false));
  }

  @Override
  public Column values(int page) {
    if (pageStates == null) {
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
      Batch part =
          nextOpen == page ? states(pages.get(page).block(), true) : ofPages.slice(page, end);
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

  /** The state of each row of a page, or one for all of them. */
  private Batch states(Block page, boolean ofEachRow) {
    Arguments arguments = Arguments.of(page, call);
    int groups = ofEachRow ? page.size() : 1;
    Accumulator accumulator = function.newAccumulator();
    accumulator.ensureGroups(groups);
    Feed feed = new Feed(accumulator, arguments.types(), false).from(arguments.values());
    for (int row = 0; row < page.size(); row++) {
      if (arguments.taken().counts(row)) {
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
