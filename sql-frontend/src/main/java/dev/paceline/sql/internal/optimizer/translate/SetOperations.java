package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.sql.SqlKind;

/** Translates UNION, INTERSECT and EXCEPT. The last two are semi and anti joins. */
final class SetOperations {
  private final RelTranslator rels;
  private final Symbols symbols;

  SetOperations(RelTranslator rels) {
    this.rels = rels;

    symbols = rels.symbols();
  }

  /** The inputs have the same types already. */
  Table translate(SetOp operation) {
    List<Table> inputs = Lists.map(inputsOf(operation), rels::translate);
    Table result = inputs.get(0);
    if (operation.kind == SqlKind.UNION) {
      List<ColumnRef> columns = symbols.copy(result.columns());
      result = new Table(new UnionRel(inputs, columns), columns);
    }
    if (!operation.all) {
      result = result.with(AggregateRel.distinct(result.rel(), result.columns()));
    }
    if (operation.kind != SqlKind.UNION) {
      JoinType type = operation.kind == SqlKind.INTERSECT ? JoinType.SEMI : JoinType.ANTI;
      for (Table other : inputs.subList(1, inputs.size())) {
        result =
            result.with(
                operation.all
                    ? join(numbered(result), numbered(other), type)
                    : join(result, other, type));
      }
    }
    return result;
  }

  /** A chain of UNION ALL is one operation, however long it is. */
  private static List<RelNode> inputsOf(SetOp operation) {
    List<RelNode> inputs = new ArrayList<>();
    Deque<RelNode> pending = new ArrayDeque<>(operation.getInputs());
    while (!pending.isEmpty()) {
      RelNode input = pending.pop();
      if (operation.kind == SqlKind.UNION
          && input instanceof SetOp inner
          && inner.kind == SqlKind.UNION
          && (inner.all || !operation.all)) {
        for (int i = inner.getInputs().size() - 1; i >= 0; i--) {
          pending.push(inner.getInput(i));
        }
      } else {
        inputs.add(input);
      }
    }
    return inputs;
  }

  /** With ALL, the n-th copy of a row on one side matches the n-th copy on the other. */
  private Table numbered(Table table) {
    WindowRel numbered = WindowRel.numbering(table.rel(), table.columns(), List.of(), symbols);
    return new Table(numbered, Lists.concat(table.columns(), numbered.defined()));
  }

  private static Rel join(Table left, Table right, JoinType type) {
    return JoinRel.of(
        left.rel(), right.rel(), type, Equality.notDistinct(left.columns(), right.columns()));
  }
}
