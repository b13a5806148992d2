package dev.paceline.sql.internal.validate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ResolvedCall;
import dev.paceline.sql.internal.syntax.SqlText;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Types and converts the resolved expressions of one block, whose columns are numbered. */
final class Terms {
  /** The one table that a block's FROM clause is to Calcite's validator. */
  static final String TABLE = "t";

  private final RexBuilder builder;
  private final SqlText source;
  private final Typing typing;
  private final List<DataType> columns;
  private final IdentityHashMap<SqlNode, Expression> typed = new IdentityHashMap<>();

  /** The list of columns grows as tables are added to the block. */
  Terms(RexBuilder builder, SqlText source, Typing typing, List<DataType> columns) {
    this.builder = builder;
    this.source = source;
    this.typing = typing;
    this.columns = columns;
  }

  static SqlIdentifier column(int number) {
    return new SqlIdentifier(List.of(TABLE, Integer.toString(number)), SqlParserPos.ZERO);
  }

  static int numberOf(SqlNode column) {
    return Integer.parseInt(((SqlIdentifier) column).names.get(1));
  }

  /** Fails, at its place in the text, for a call whose operands do not fit. */
  DataType typeOf(SqlNode node) {
    return typed(node).type();
  }

  /** Converts an expression without aggregates, over a row that starts with the given column. */
  RexNode ofRow(SqlNode node, int firstColumn) {
    return node instanceof ResolvedCall call
        ? ofCall(call, operand -> ofRow(operand, firstColumn))
        : new RexInputRef(numberOf(node) - firstColumn, RelTypes.of(typeOf(node)));
  }

  RexNode ofCall(ResolvedCall call, Function<SqlNode, RexNode> conversion) {
    Cancellation.checkpoint();
    List<RexNode> operands = new ArrayList<>(call.operandCount());
    for (SqlNode operand : call.getOperandList()) {
      operands.add(conversion.apply(operand));
    }
    DataType type = typeOf(call);
    if (call.getOperator() instanceof SubQueryOperator subQuery) {
      return subQuery.toRex(operands);
    }
    return builder.makeCall(RelTypes.of(type), call.getOperator(), operands);
  }

  private Expression typed(SqlNode node) {
    if (!(node instanceof ResolvedCall call)) {
      return Typing.anyOf(columns.get(numberOf(node)));
    }
    Expression known = typed.get(call);
    if (known == null) {
      List<Expression> operands = new ArrayList<>(call.operandCount());
      for (SqlNode operand : call.getOperandList()) {
        if (!(operand instanceof SqlNodeList)) {
          operands.add(typed(operand));
        }
      }
      known = source.at(QueryParser.offsetOf(call), () -> typing.of(call.getOperator(), operands));
      typed.put(call, known);
    }
    return known;
  }
}
