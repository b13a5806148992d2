package dev.paceline.sql.internal.rel;

import java.util.Arrays;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** A call of one of our operators, which knows how large a tree it heads. */
public final class ResolvedCall extends SqlBasicCall {
  private final int depth;
  private final long size;

  ResolvedCall(
      SqlOperator operator,
      @Nullable SqlLiteral quantifier,
      SqlParserPos position,
      @Nullable SqlNode[] operands) {
    super(operator, Arrays.asList(operands), position, quantifier);
    int deepest = 0;
    long nodes = 1;
    for (SqlNode operand : operands) {
      deepest = Math.max(deepest, operand instanceof ResolvedCall call ? call.depth : 0);
      nodes += operand instanceof ResolvedCall call ? call.size : 1;
    }
    depth = deepest + 1;
    size = nodes;
  }

  public int depth() {
    return depth;
  }

  /** A part that is shared counts once for each use. */
  public long size() {
    return size;
  }

  /** Calcite compares operators by name alone, and in any case. */
  @Override
  public boolean equalsDeep(@Nullable SqlNode node, Litmus litmus) {
    return (node instanceof ResolvedCall that && getOperator().equals(that.getOperator()))
        ? super.equalsDeep(node, litmus)
        : litmus.fail("different operators");
  }

  /** Calcite asks for this only to name columns, and unparsing is slow. */
  @Override
  public String toString() {
    return getOperator().getName();
  }
}
