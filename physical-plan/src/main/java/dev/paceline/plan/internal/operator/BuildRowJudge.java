package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Vector;

/**
 * Semi, anti and mark joins whose table holds the left input, which suits a few rows that are
 * tested against many. Probing only sets a bit for each matched row, so the bits of many tasks can
 * be ORed.
 */
public final class BuildRowJudge {
  private BuildRowJudge() {}

  /** A bit for each of the table's rows that some probing row matches. */
  public static long[] matchedRows(
      JoinSpec spec, JoinTable table, RowSource probe, Runnable checkCancelled) {
    long[] matched = new long[Bits.words(table.rowCount())];
    if (table.rowCount() == 0) {
      return matched;
    }
    Matches matches = new Matches(spec, table, checkCancelled);
    probe.forEach(
        rows -> {
          int found = matches.start(rows);
          if (!spec.hasResidual() && !table.hasUniqueKeys()) {
            markKeys(table, matches.ids, found, matched);
            return;
          }
          while (matches.advance(Flags.NONE)) {
            matches.applyResidual();
            for (int i = 0; i < matches.count; i++) {
              Bits.set(matched, matches.buildRows[i]);
            }
          }
        });
    return matched;
  }

  /** The join's output for the table's rows from {@code from} up to {@code to}. */
  public static RowSource judge(JoinType type, JoinTable table, long[] matched, int from, int to) {
    RowSource all = RowSource.of(table.rows(), from, to);
    RowPicker picker = new RowPicker();
    int[] positions = Buffers.ints();
    int[] first = {from};
    return all.map(
        rows -> {
          byte[] marks = new byte[rows.count()];
          int kept = 0;
          for (int i = 0; i < marks.length; i++) {
            int row = first[0] + i;
            marks[i] = (byte) ((matched[row >>> 6] >>> row) & 1);
            positions[kept] = i;
            kept += marks[i] ^ (type == JoinType.SEMI ? 0 : 1);
          }
          first[0] += marks.length;
          return type == JoinType.MARK
              ? rows.with(Vector.of(new ByteColumn(marks, marks.length, null)))
              : picker.keep(rows, positions, kept);
        });
  }

  /** A key's rows are marked together, so its first row tells whether that has been done. */
  private static void markKeys(JoinTable table, int[] ids, int count, long[] matched) {
    for (int i = 0; i < count; i++) {
      int start = table.start(ids[i]);
      if (!Bits.get(matched, table.rowAt(start))) {
        for (int position = start; position < table.start(ids[i] + 1); position++) {
          Bits.set(matched, table.rowAt(position));
        }
      }
    }
  }
}
