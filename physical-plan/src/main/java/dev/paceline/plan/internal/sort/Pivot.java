package dev.paceline.plan.internal.sort;

import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.util.List;

/** One row against which others are ordered. Most are settled by their {@link Prefixes} alone. */
final class Pivot {
  private final List<SortKey> keys;
  private final Rows home;
  private final int position;
  private final long prefix;

  /** The row at a position of some rows, which must stay as they are while the pivot is used. */
  Pivot(List<SortKey> keys, Rows home, int position) {
    this.keys = keys;
    this.home = home;
    this.position = position;
    Vector first = home.vector(keys.get(0).column());
    long[] only = new long[1];
    Selection row = Selection.from(first.selection().row(position));
    Prefixes.read(new Vector(first.column(), row), 1, keys.get(0), only);
    prefix = only[0];
  }

  long prefix() {
    return prefix;
  }

  /** Whether a row, which has the given prefix, sorts strictly before this one. */
  boolean follows(Rows rows, int other, long otherPrefix) {
    if (otherPrefix != prefix) {
      return otherPrefix < prefix;
    }
    for (int i = 0; i < keys.size(); i++) {
      Vector theirs = rows.vector(keys.get(i).column());
      Vector ours = home.vector(keys.get(i).column());
      int order =
          Cells.compare(
              keys.get(i),
              theirs.column(),
              theirs.selection().row(other),
              ours.column(),
              ours.selection().row(position));
      if (order != 0) {
        return order < 0;
      }
    }
    return false;
  }
}
