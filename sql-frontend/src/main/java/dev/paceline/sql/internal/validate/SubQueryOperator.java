package dev.paceline.sql.internal.validate;

import com.google.common.collect.ImmutableList;
import dev.paceline.sql.internal.rel.ResolvedOperator;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/** A sub-query in an expression. Its operands are the values that IN or SOME look for in it. */
public final class SubQueryOperator extends ResolvedOperator {
  private final SqlKind test;
  private final RelNode query;

  /** The test is SCALAR_QUERY, EXISTS, IN, or the comparison that SOME row has to pass. */
  public SubQueryOperator(SqlKind test, RelNode query) {
    super(test.name(), SqlKind.OTHER_FUNCTION, query);
    this.test = test;
    this.query = query;
  }

  SqlKind test() {
    return test;
  }

  RelNode query() {
    return query;
  }

  RexNode toRex(List<RexNode> operands) {
    return switch (test) {
      case SCALAR_QUERY -> RexSubQuery.scalar(query);
      case EXISTS -> RexSubQuery.exists(query);
      case IN -> RexSubQuery.in(query, ImmutableList.copyOf(operands));
      default ->
          RexSubQuery.some(query, ImmutableList.copyOf(operands), SqlStdOperatorTable.some(test));
    };
  }
}
