package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.spill.BatchMeter;
import dev.paceline.plan.internal.spill.HeldRows;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Batches;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate that must see the values of a moving frame, such as a median. It is computed in the
 * ordinary way, on a span of pages that holds the frames of several pages. The columns that it
 * reads of such a span must fit in memory.
 */
final class PagedSpans implements PagedCall {
  /** Its values, their order or ranks, and the structure that answers for each frame. */
  private static final int WORK_BYTES_PER_ROW = 96;

  private final Pages pages;
  private final WindowOperator window;
  private final Frame frame;
  private final AggregateCall call;
  private final Workspace workspace;
  private final Workspace.Claim claim;
  private final BitSet needed = new BitSet();

  /** The values for the pages before {@code endPage}, from row {@code firstRow} on. */
  private @Nullable Column values;

  private int firstRow;
  private int endPage;

  PagedSpans(
      Pages pages, WindowOperator window, AggregateCall call, Frame frame, Workspace workspace) {
    this.pages = pages;
    this.window = window;
    this.call = call;
    this.frame = frame;
    this.workspace = workspace;
    claim = workspace.newClaim();
    Stream.concat(window.orderBy().stream(), call.order().stream())
        .forEach(key -> needed.set(key.column()));
    Stream.concat(
            call.arguments().stream(),
            Stream.of(call.filter(), frame.start().offset(), frame.end().offset()))
        .filter(Objects::nonNull)
        .forEach(expression -> needed.or(Expressions.columns(expression)));
  }

  @Override
  public Column values(int page) {
    Column known = values == null || page >= endPage ? computeFrom(page) : values;
    values = known;
    if (page == pages.count() - 1) {
      claim.close();
    }
    return known.slice(pages.firstRow(page) - firstRow, pages.firstRow(page + 1) - firstRow);
  }

  /** Serves half as many pages as it reads, so that long frames are not read again for each. */
  private Column computeFrom(int page) {
    int from = page;
    int to = page;
    endPage = page;
    do {
      for (Ranges piece : PagedFrames.of(pages, endPage, frame)) {
        from = Math.min(from, pages.pageOf(IntStream.of(piece.starts).min().orElseThrow()));
        to = Math.max(to, pages.pageOf(IntStream.of(piece.ends).max().orElseThrow() - 1) + 1);
      }
      to = Math.max(to, ++endPage);
    } while (endPage < pages.count() && 2 * (endPage - page) < to - from);
    firstRow = pages.firstRow(from);
    Block block = window.blockOf(read(from, to), workspace);
    Column computed = FrameAggregation.of(block, call, Frames.of(block, frame));
    claim.settle(computed.sizeInBytes());
    return computed;
  }

  /** Columns that are not needed are all the same one, of nulls. */
  private Batch read(int from, int to) {
    List<Integer> columns = needed.stream().boxed().toList();
    List<Batch> parts = new ArrayList<>();
    BatchMeter meter = new BatchMeter();
    long bytes = 0;
    for (int page = from; page < to; page++) {
      Batch part = Batches.select(pages.read(page), columns);
      parts.add(part);
      bytes += HeldRows.peakBytes(meter.add(part), part.rowCount(), WORK_BYTES_PER_ROW);
      if (page - from < Pages.CACHED) {
        claim.settle(bytes);
      } else {
        claim.require(bytes, "a frame of " + call.function().name());
      }
    }
    Batch span = Batch.concat(columns.stream().map(window.types()::get).toList(), parts);
    Column unused = Columns.nulls(DataType.BOOLEAN, span.rowCount());
    List<Column> all = new ArrayList<>(Collections.nCopies(window.types().size(), unused));
    for (int i = 0; i < columns.size(); i++) {
      all.set(columns.get(i), span.column(i));
    }
    return new Batch(all, span.rowCount());
  }
}
