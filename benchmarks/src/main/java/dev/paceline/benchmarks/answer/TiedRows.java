package dev.paceline.benchmarks.answer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Expected rows that may arrive in any order, each to be ticked off once. */
final class TiedRows {
  private final double tolerance;
  private final BitSet floatingColumns = new BitSet();
  private final Map<List<@Nullable Object>, Collection<List<@Nullable Object>>> byExactCells =
      new HashMap<>();

  TiedRows(List<List<@Nullable Object>> rows, double tolerance) {
    this.tolerance = tolerance;
    for (List<@Nullable Object> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        if (Cells.isFloating(row.get(column))) {
          floatingColumns.set(column);
        }
      }
    }
    for (List<@Nullable Object> row : rows) {
      byExactCells.computeIfAbsent(exactCells(row), cells -> new ArrayDeque<>(1)).add(row);
    }
  }

  /** Ticks off a row that agrees with this one, and tells whether there was any. */
  boolean remove(List<@Nullable Object> actual) {
    Iterator<List<@Nullable Object>> candidates =
        byExactCells.getOrDefault(exactCells(actual), List.of()).iterator();
    while (candidates.hasNext()) {
      List<@Nullable Object> expected = candidates.next();
      if (floatingColumns.stream()
          .allMatch(column -> Cells.agree(expected.get(column), actual.get(column), tolerance))) {
        candidates.remove();
        return true;
      }
    }
    return false;
  }

  private List<@Nullable Object> exactCells(List<@Nullable Object> row) {
    List<@Nullable Object> cells = new ArrayList<>(row.size());
    for (int column = 0; column < row.size(); column++) {
      if (!floatingColumns.get(column)) {
        cells.add(Cells.exact(row.get(column)));
      }
    }
    return cells;
  }
}
