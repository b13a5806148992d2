package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.kernel.Projector;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Inner and outer joins. The unmatched probing rows of a vector follow its pairs, and the unmatched
 * build rows come last.
 */
final class PairingJoin implements RowSource {
  private final JoinSpec spec;
  private final JoinTable table;
  private final RowSource input;
  private final EarlierBlocks earlier;
  private final Matches matches;
  private final @Nullable Padding probePadding;
  private final long @Nullable [] matchedBuildRows;

  private @Nullable Rows probe;
  private @Nullable RowSource leftovers;

  PairingJoin(
      JoinSpec spec,
      JoinTable table,
      RowSource input,
      EarlierBlocks earlier,
      Runnable checkCancelled) {
    this.earlier = earlier;
    this.spec = spec;
    this.table = table;
    this.input = input;
    matches = new Matches(spec, table, checkCancelled);
    probePadding = spec.type().pads(spec.build().other()) ? new Padding() : null;
    matchedBuildRows =
        spec.type().pads(spec.build()) ? new long[Bits.words(table.rowCount())] : null;
  }

  @Override
  public @Nullable Rows next() {
    while (leftovers == null) {
      if (probe == null) {
        startNextVector();
      } else if (matches.advance(Flags.NONE)) {
        matches.applyResidual();
        if (matches.count > 0) {
          noteMatches();
          return matches.pairs();
        }
      } else {
        Rows unmatched = probePadding == null ? null : probePadding.unmatched(probe);
        probe = null;
        if (unmatched != null && unmatched.count() > 0) {
          return unmatched;
        }
      }
    }
    return leftovers.next();
  }

  private void startNextVector() {
    probe = input.next();
    if (probe != null) {
      matches.start(probe);
    } else if (matchedBuildRows == null) {
      leftovers = RowSource.EMPTY;
    } else {
      UnaryOperator<Rows> nulls = nulls(spec.probeTypes());
      leftovers =
          BuildRowJudge.judge(JoinType.ANTI, table, matchedBuildRows, 0, table.rowCount())
              .map(rows -> spec.arrange(nulls.apply(rows), rows));
    }
  }

  private void noteMatches() {
    if (probePadding != null) {
      Flags.set(probePadding.matched, matches.probePositions, matches.count);
    }
    if (matchedBuildRows != null) {
      for (int i = 0; i < matches.count; i++) {
        Bits.set(matchedBuildRows, matches.buildRows[i]);
      }
    }
  }

  private static UnaryOperator<Rows> nulls(List<DataType> types) {
    return Projector.ofAll(types.stream().<Expression>map(Literal::nullOf).toList());
  }

  private final class Padding {
    final boolean[] matched = new boolean[Rows.MAX_COUNT];
    private final int[] positions = Buffers.ints();
    private final RowPicker picker = new RowPicker();
    private final UnaryOperator<Rows> nulls = nulls(spec.buildTypes());

    Rows unmatched(Rows rows) {
      int due = earlier.settle(matched, null, rows.count()) ? rows.count() : 0;
      Rows alone = picker.keep(rows, positions, Flags.select(matched, due, false, positions));
      Arrays.fill(matched, 0, rows.count(), false);
      return spec.arrange(alone, nulls.apply(alone));
    }
  }
}
