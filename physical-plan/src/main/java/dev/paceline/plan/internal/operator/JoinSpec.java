package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.io.Serializable;
import java.util.List;

/**
 * What the join operators need to know, with every key already a column.
 *
 * @param probeKeys where the probing rows have each key
 * @param residual over the left columns and then the right
 * @param unknownNulls whether a null key makes the mark null, as in {@code IN}
 */
public record JoinSpec(
    JoinType type,
    Side build,
    List<DataType> probeTypes,
    List<Integer> probeKeys,
    List<DataType> buildTypes,
    Expression residual,
    List<Inequality> inequalities,
    boolean unknownNulls)
    implements Serializable {
  /** Whether the output consists of build rows, and so is known only when all probing is done. */
  public boolean judgesBuildRows() {
    return !type.pairsRows() && build == Side.LEFT;
  }

  /**
   * The join's rows, where this task has all the probing rows that the table's rows could match.
   */
  public RowSource run(JoinTable table, RowSource probe, Runnable checkCancelled) {
    return run(table, probe, EarlierBlocks.NONE, checkCancelled);
  }

  RowSource run(JoinTable table, RowSource probe, EarlierBlocks earlier, Runnable checkCancelled) {
    if (judgesBuildRows()) {
      return BuildRowJudge.judge(
          type,
          table,
          BuildRowJudge.matchedRows(this, table, probe, checkCancelled),
          0,
          table.rowCount());
    }
    if (table.rowCount() == 0 && type.dropsUnmatched(build.other())) {
      return RowSource.EMPTY;
    }
    return type.pairsRows()
        ? new PairingJoin(this, table, probe, earlier, checkCancelled)
        : probe.map(new ProbeRowJudge(this, table, earlier, checkCancelled)::judge);
  }

  boolean hasResidual() {
    return !residual.equals(Literal.TRUE);
  }

  /** The two sides' columns in the order of the join's inputs. */
  Rows arrange(Rows probeRows, Rows buildRows) {
    return build == Side.RIGHT ? probeRows.beside(buildRows) : buildRows.beside(probeRows);
  }
}
