package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.sort.Cells;
import java.util.List;

/** Finds the frames of a page's rows, as rows of the whole partition. */
final class PagedFrames {
  private final Pages pages;
  private final int page;
  private final int firstRow;
  private final Block block;

  private PagedFrames(Pages pages, int page) {
    this.pages = pages;
    this.page = page;
    firstRow = pages.firstRow(page);
    block = pages.get(page).block();
  }

  static Ranges[] of(Pages pages, int page, Frame frame) {
    PagedFrames finder = new PagedFrames(pages, page);
    int[] starts = finder.edge(frame.unit(), frame.start(), false);
    int[] ends = finder.edge(frame.unit(), frame.end(), true);
    return Frames.between(finder.block, frame, starts, ends).stream()
        .map(piece -> new Ranges(finder.absolute(piece.starts), finder.absolute(piece.ends)))
        .toArray(Ranges[]::new);
  }

  private int[] absolute(int[] rows) {
    int[] moved = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      moved[i] = firstRow + rows[i];
    }
    return moved;
  }

  /** Counted from the page's first row. Only these two kinds have to look at other pages. */
  private int[] edge(Frame.Unit unit, Frame.Edge edge, boolean isEnd) {
    Expression offset = edge.offset();
    if (offset == null || unit == Frame.Unit.ROWS) {
      return Frames.edge(block, unit, edge, isEnd);
    }
    return unit == Frame.Unit.GROUPS
        ? byGroups(block.numbers(offset), edge.direction(), isEnd)
        : byRange(offset, edge.direction(), isEnd);
  }

  private int[] byGroups(Block.Numbers offsets, int direction, boolean isEnd) {
    int[] edges = pages.groups(page);
    for (int row = 0; row < edges.length; row++) {
      long group = edges[row] + direction * Frames.offset(offsets, row) + (isEnd ? 1 : 0);
      edges[row] = pages.groupStart(group) - firstRow;
    }
    return edges;
  }

  private int[] byRange(Expression offset, int direction, boolean isEnd) {
    SortKey key = block.firstKey();
    List<Expression> both =
        RangeSearch.keyAndBound(block.valueOf(key), offset, (direction > 0) != key.descending());
    Column keys = block.column(both.get(0));
    Column bounds = block.column(both.get(1));
    Column lastKeys = pages.lastValues(both.get(0));
    int passed = isEnd ? 1 : 0;
    int[] edges = new int[block.size()];
    int searched = page;
    Column searchedKeys = keys;
    for (int row = 0; row < edges.length; row++) {
      if (keys.isNull(row)) {
        edges[row] = (isEnd ? block.peers().ends : block.peers().starts)[row];
        continue;
      }
      if (bounds.isNull(row) || direction * Cells.compare(key, keys, row, bounds, row) > 0) {
        throw Frames.invalidOffset();
      }
      int target = search(key, lastKeys, bounds, row, passed);
      edges[row] = pages.firstRow(target) - firstRow;
      if (target < pages.count()) {
        if (target != searched) {
          searched = target;
          searchedKeys = pages.get(target).block().column(both.get(0));
        }
        edges[row] += search(key, searchedKeys, bounds, row, passed);
      }
    }
    return edges;
  }

  private static int search(SortKey key, Column keys, Column bounds, int row, int passed) {
    return Pages.firstWhere(
        keys.length(), at -> Cells.compare(key, keys, at, bounds, row) >= passed);
  }
}
