package dev.paceline.plan.internal.operator;

import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.kernel.Tester;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Steps through the pairs that one vector of probing rows makes with a table's rows, a vector of
 * pairs at a time, however many rows share a key.
 */
final class Matches {
  private final JoinSpec spec;
  private final JoinTable table;
  private final JoinTable.Lookup lookup;
  private final Runnable checkCancelled;
  private final @Nullable Tester residual;
  private final RowPicker picker = new RowPicker();

  /** The probing rows whose key is in the table, and those keys' ids. */
  final int[] found = new int[Rows.MAX_COUNT];

  final int[] ids = new int[Rows.MAX_COUNT];

  /** The current pairs. */
  final int[] probePositions;

  final int[] buildRows = new int[Rows.MAX_COUNT];
  int count;

  private final int[] passed;
  private Rows probe = new Rows(new Vector[0], 0);
  private int foundCount;
  private int nextFound;
  private int pairedOfNext;

  Matches(JoinSpec spec, JoinTable table, Runnable checkCancelled) {
    this.spec = spec;
    this.table = table;
    this.checkCancelled = checkCancelled;
    lookup = table.newLookup(spec.probeKeys());
    residual = spec.hasResidual() ? new Tester(spec.residual()) : null;
    passed = new int[residual == null ? 0 : Rows.MAX_COUNT];
    probePositions = table.hasUniqueKeys() ? found : new int[Rows.MAX_COUNT];
  }

  /** Looks up the keys of new probing rows, and returns how many are {@link #found}. */
  int start(Rows rows) {
    probe = rows;
    foundCount = lookup.find(rows, found, ids);
    nextFound = 0;
    pairedOfNext = 0;
    return foundCount;
  }

  /**
   * Moves to the next pairs with equal keys, if there are any.
   *
   * @param settled the probing rows that need no more pairs
   */
  boolean advance(boolean[] settled) {
    if (nextFound == foundCount) {
      return false;
    }
    if (table.hasUniqueKeys()) {
      for (int i = 0; i < foundCount; i++) {
        buildRows[i] = table.rowAt(ids[i]);
      }
      count = foundCount;
      nextFound = foundCount;
    } else {
      checkCancelled.run();
      expand(settled);
    }
    return count > 0;
  }

  /** Drops the current pairs for which the residual is not true. */
  void applyResidual() {
    if (residual != null) {
      count = residual.select(pairs(), passed);
      for (int i = 0; i < count; i++) {
        probePositions[i] = probePositions[passed[i]];
        buildRows[i] = buildRows[passed[i]];
      }
    }
  }

  /** The current pairs as rows. */
  Rows pairs() {
    Rows probeRows =
        table.hasUniqueKeys()
            ? picker.keep(probe, probePositions, count)
            : picker.pick(probe, probePositions, count);
    return spec.arrange(probeRows, Rows.of(table.rows(), Selection.of(buildRows), count));
  }

  private void expand(boolean[] settled) {
    int pairs = 0;
    while (nextFound < foundCount && pairs < Rows.MAX_COUNT) {
      int position = found[nextFound];
      int from = table.start(ids[nextFound]) + pairedOfNext;
      int left = settled[position] ? 0 : table.start(ids[nextFound] + 1) - from;
      int taken = Math.min(left, Rows.MAX_COUNT - pairs);
      for (int i = 0; i < taken; i++) {
        probePositions[pairs + i] = position;
        buildRows[pairs + i] = table.rowAt(from + i);
      }
      pairs += taken;
      if (taken == left) {
        nextFound++;
        pairedOfNext = 0;
      } else {
        pairedOfNext += taken;
      }
    }
    count = pairs;
  }
}
