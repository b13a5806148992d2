package dev.paceline.plan.internal.operator;

import dev.paceline.plan.internal.hash.Envelope;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.kernel.Projector;
import dev.paceline.plan.internal.kernel.Tester;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;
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
  final int[] found = Buffers.ints();

  final int[] ids = Buffers.ints();

  /** The current pairs. */
  final int[] probePositions;

  final int[] buildRows = Buffers.ints();
  int count;

  private final int[] passed;
  private Rows probe = new Rows(new Vector[0], 0);
  private int foundCount;
  private int nextFound;
  private boolean ranged;

  /** For each found row, the positions in the table that it has yet to be paired with. */
  private final int[] starts;

  private final int[] ends;
  private final List<Projector> boundProjectors = new ArrayList<>();
  private final long[] bounds;

  Matches(JoinSpec spec, JoinTable table, Runnable checkCancelled) {
    this.spec = spec;
    this.table = table;
    this.checkCancelled = checkCancelled;
    lookup = table.newLookup(spec.probeKeys());
    residual = spec.hasResidual() ? new Tester(spec.residual()) : null;
    passed = residual == null ? new int[0] : Buffers.ints();
    probePositions = table.hasUniqueKeys() ? found : Buffers.ints();
    starts = table.hasUniqueKeys() ? new int[0] : Buffers.ints();
    ends = new int[starts.length];
    bounds = new long[table.envelopes().isEmpty() ? 0 : Rows.MAX_COUNT];
    spec.inequalities()
        .subList(0, table.envelopes().size())
        .forEach(test -> boundProjectors.add(new Projector(test.probe())));
  }

  /** Looks up the keys of new probing rows, and returns how many are {@link #found}. */
  int start(Rows rows) {
    probe = rows;
    foundCount = lookup.find(rows, found, ids);
    nextFound = 0;
    ranged = false;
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
      table.rowsOf(ids, foundCount, buildRows);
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

  private void findRanges() {
    for (int i = 0; i < foundCount; i++) {
      starts[i] = table.start(ids[i]);
      ends[i] = table.start(ids[i] + 1);
    }
    for (int test = 0; test < boundProjectors.size(); test++) {
      Envelope envelope = table.envelopes().get(test);
      envelope.readBounds(
          boundProjectors.get(test).evaluate(picker.keep(probe, found, foundCount)),
          foundCount,
          bounds);
      for (int i = 0; i < foundCount; i++) {
        envelope.narrow(bounds[i], starts, ends, i);
      }
    }
    ranged = true;
  }

  private void expand(boolean[] settled) {
    if (!ranged) {
      findRanges();
    }
    int pairs = 0;
    int next = nextFound;
    for (; next < foundCount; next++) {
      int position = found[next];
      int from = starts[next];
      int left = settled[position] ? 0 : ends[next] - from;
      int taken = Math.min(left, Rows.MAX_COUNT - pairs);
      for (int i = 0; i < taken; i++) {
        probePositions[pairs + i] = position;
        buildRows[pairs + i] = table.rowAt(from + i);
      }
      pairs += taken;
      if (taken < left) {
        starts[next] += taken;
        break;
      }
    }
    nextFound = next;
    count = pairs;
  }
}
