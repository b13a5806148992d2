package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Column;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.kernel.Tester;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Semi, anti and mark joins whose table holds the right input: each probing row is judged at once.
 */
final class ProbeRowJudge {
  private final JoinSpec spec;
  private final JoinTable table;
  private final EarlierBlocks earlier;
  private final Matches matches;
  private final @Nullable Tester residualIsNull;
  private final boolean tableHasNullKey;
  private final boolean[] matched = new boolean[Rows.MAX_COUNT];
  private final boolean[] unknown = new boolean[Rows.MAX_COUNT];
  private final int[] positions = Buffers.ints();
  private final RowPicker picker = new RowPicker();

  ProbeRowJudge(JoinSpec spec, JoinTable table, EarlierBlocks earlier, Runnable checkCancelled) {
    this.earlier = earlier;
    this.spec = spec;
    this.table = table;
    matches = new Matches(spec, table, checkCancelled);
    boolean threeValued = spec.type() == JoinType.MARK && spec.residual().nullable();
    residualIsNull = threeValued ? new Tester(new IsNull(spec.residual())) : null;
    tableHasNullKey = spec.unknownNulls() && table.hasNullIn(0);
  }

  Rows judge(Rows rows) {
    int found = matches.start(rows);
    if (spec.type() == JoinType.SEMI && !spec.hasResidual() && earlier.equals(EarlierBlocks.NONE)) {
      return picker.keep(rows, matches.found, found);
    }
    Arrays.fill(matched, 0, rows.count(), false);
    Arrays.fill(unknown, 0, rows.count(), false);
    if (spec.hasResidual()) {
      tryPairs();
    } else {
      Flags.set(matched, matches.found, found);
    }
    if (!earlier.settle(matched, unknown, rows.count())) {
      return rows.head(0);
    }
    if (spec.type() == JoinType.MARK) {
      return rows.with(Vector.of(marks(rows)));
    }
    return picker.keep(
        rows,
        positions,
        Flags.select(matched, rows.count(), spec.type() == JoinType.SEMI, positions));
  }

  private void tryPairs() {
    while (matches.advance(matched)) {
      int undecided =
          residualIsNull == null ? 0 : residualIsNull.select(matches.pairs(), positions);
      for (int i = 0; i < undecided; i++) {
        unknown[matches.probePositions[positions[i]]] = true;
      }
      matches.applyResidual();
      Flags.set(matched, matches.probePositions, matches.count);
    }
  }

  private Column marks(Rows rows) {
    byte[] marks = new byte[rows.count()];
    for (int i = 0; i < marks.length; i++) {
      marks[i] = (byte) (matched[i] ? 1 : 0);
    }
    // Nothing is in an empty list, not even null.
    Vector key =
        spec.unknownNulls() && table.rowCount() > 0 ? rows.vector(spec.probeKeys().get(0)) : null;
    if (key == null && residualIsNull == null) {
      return new ByteColumn(marks, marks.length, null);
    }
    long[] validity = Bits.allSet(marks.length);
    for (int i = 0; i < marks.length; i++) {
      if (!matched[i] && (unknown[i] || tableHasNullKey || (key != null && key.isNull(i)))) {
        Bits.clear(validity, i);
      }
    }
    return new ByteColumn(marks, marks.length, validity);
  }
}
