package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** {@link Navigation} over pages: it finds the wanted rows by number, and then fetches them. */
final class PagedNavigation implements PagedCall {
  private final Pages pages;
  private final WindowCall call;
  private final Expression value;

  /** If nulls are ignored: for each page, and for the end, how many values come before it. */
  private final List<Integer> presentBefore = new ArrayList<>(List.of(0));

  /** The pages whose values were numbered for the page at hand. */
  private final Map<Integer, Numbering> numberings = new HashMap<>();

  private record Numbering(Tally tally, IntColumn rows) {}

  PagedNavigation(Pages pages, WindowCall call) {
    this.pages = pages;
    this.call = call;
    value = call.function().arguments().get(0);
  }

  @Override
  public void note(Block page) {
    int nulls = call.ignoresNulls() ? page.column(value).nullCount() : 0;
    presentBefore.add(presentBefore.get(presentBefore.size() - 1) + page.size() - nulls);
  }

  @Override
  public Column values(int page) {
    return call.function() instanceof WindowFunction.Shift shift
        ? shift(page, shift)
        : nth(page, (WindowFunction.Nth) call.function());
  }

  private Column shift(int page, WindowFunction.Shift shift) {
    Block block = pages.get(page).block();
    Block.Numbers offsets = block.numbers(shift.offset());
    int size = block.size();
    int[] picked = new int[size];
    int[] choices = new int[size];
    for (int i = 0, row = pages.firstRow(page); i < size; i++, row++) {
      long offset = shift.backwards() ? -offsets.get(i) : offsets.get(i);
      if (offset == 0) {
        picked[i] = offsets.isNull(i) ? Gathers.NULL : row;
      } else {
        picked[i] = rowOf(offset < 0 ? before(row) + offset : before(row + 1) + offset - 1);
      }
      choices[i] = picked[i] == Gathers.NULL && !offsets.isNull(i) ? size + i : i;
    }
    return Columns.concat(shift.type(), List.of(fetch(picked), block.column(shift.otherwise())))
        .gather(choices, size);
  }

  private Column nth(int page, WindowFunction.Nth nth) {
    Ranges[] frame = PagedFrames.of(pages, page, call.frame());
    Block.Numbers positions = pages.get(page).block().numbers(nth.position());
    int[] picked = new int[frame[0].starts.length];
    for (int row = 0; row < picked.length; row++) {
      picked[row] = Gathers.NULL;
      long skipped = positions.get(row) - 1;
      for (int i = 0; i < frame.length && skipped >= 0; i++) {
        Ranges piece = frame[nth.fromEnd() ? frame.length - 1 - i : i];
        int first = before(piece.starts[row]);
        int end = before(piece.ends[row]);
        if (skipped < end - first) {
          picked[row] = rowOf(nth.fromEnd() ? end - 1 - skipped : first + skipped);
        }
        skipped -= end - first;
      }
    }
    return fetch(picked);
  }

  /** How many rows before the given one count. */
  private int before(int row) {
    if (!call.ignoresNulls()) {
      return row;
    }
    int page = pages.pageOf(row);
    int within = row - pages.firstRow(page);
    return presentBefore.get(page) + (within == 0 ? 0 : numbering(page).tally.before[within]);
  }

  /** The row that has so many before it that count, or {@link Gathers#NULL}. */
  private int rowOf(long number) {
    if (number < 0 || number >= presentBefore.get(pages.count())) {
      return Gathers.NULL;
    }
    if (!call.ignoresNulls()) {
      return (int) number;
    }
    int page = Pages.firstWhere(pages.count(), other -> presentBefore.get(other + 1) > number);
    return pages.firstRow(page)
        + numbering(page).rows.values()[(int) number - presentBefore.get(page)];
  }

  private Numbering numbering(int page) {
    if (numberings.size() > Pages.CACHED) {
      numberings.clear();
    }
    return numberings.computeIfAbsent(
        page,
        unused -> {
          Block block = pages.get(page).block();
          Tally tally = Tally.ofPresent(block.size(), List.of(block.column(value)));
          int[] rows = tally.rows();
          return new Numbering(tally, new IntColumn(rows, rows.length, null));
        });
  }

  /** The values of the given rows. They are visited in their own order, so each page only once. */
  private Column fetch(int[] rows) {
    int count = rows.length;
    int[] order =
        RowOrder.of(
            new Batch(List.of(new IntColumn(rows, count, null)), count),
            List.of(new SortKey(0, false, false)));
    int missing = Pages.firstWhere(count, i -> rows[order[i]] != Gathers.NULL);
    List<Column> parts = new ArrayList<>(List.of(Columns.nulls(value.type(), 1)));
    int[] places = new int[count];
    int[] within = new int[count];
    for (int from = missing, to = from; from < count; from = to) {
      int page = pages.pageOf(rows[order[from]]);
      int first = pages.firstRow(page);
      for (int end = pages.firstRow(page + 1); to < count && rows[order[to]] < end; to++) {
        within[to - from] = rows[order[to]] - first;
        places[order[to]] = 1 + to - missing;
      }
      parts.add(pages.get(page).block().column(value).gather(within, to - from));
    }
    return Columns.concat(call.function().type(), parts).gather(places, count);
  }
}
