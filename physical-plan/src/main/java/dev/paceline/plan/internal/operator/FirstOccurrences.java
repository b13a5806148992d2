package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.hash.GroupTable;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.rdd.internal.memory.HeapSize;
import java.util.List;

/** Keeps each row whose values in some columns no earlier row had. */
public final class FirstOccurrences {
  /** Roughly what the table takes if all rows differ. */
  public static final int BYTES_PER_ROW = 48;

  private final GroupTable seen;
  private final int[] ids = Buffers.ints();
  private final int[] positions = Buffers.ints();
  private final RowPicker picker = new RowPicker();
  private long bytes;
  private int measuredAt;

  public FirstOccurrences(List<Integer> columns, List<DataType> types) {
    seen = new GroupTable(columns, types);
  }

  /** For one of {@link KeyedPieces}, whose table is known to fit. */
  public static RowSource of(
      RowSource piece, List<Integer> columns, List<DataType> types, Workspace workspace) {
    FirstOccurrences first = new FirstOccurrences(columns, types);
    Workspace.Claim claim = workspace.newClaim();
    return claim.closedAfter(
        piece.map(
            rows -> {
              Rows kept = first.keep(rows);
              claim.settle(first.sizeInBytes());
              return kept;
            }));
  }

  public Rows keep(Rows rows) {
    int known = seen.size();
    seen.assign(rows, ids);
    // Ids are handed out in order, so a row is new exactly if it has the next one.
    int kept = 0;
    for (int i = 0; i < rows.count(); i++) {
      positions[kept] = i;
      kept += (known + kept - 1 - ids[i]) >>> 31;
    }
    return picker.keep(rows, positions, kept);
  }

  /** The heap of the table, which is measured after each growth by an eighth. */
  public long sizeInBytes() {
    if (seen.size() > measuredAt + measuredAt / 8) {
      measuredAt = seen.size();
      bytes = HeapSize.of(seen);
    }
    return bytes;
  }
}
