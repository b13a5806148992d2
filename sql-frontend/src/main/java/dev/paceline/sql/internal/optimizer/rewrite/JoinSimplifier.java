package dev.paceline.sql.internal.optimizer.rewrite;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Nullability;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Renaming;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/** Replaces a join by one of a cheaper type, given the conditions that its rows must meet next. */
final class JoinSimplifier {
  private JoinSimplifier() {}

  /** A plan with the same columns, and the same rows among those that meet the conditions. */
  static Rel simplify(JoinRel join, List<Expression> above, Symbols symbols) {
    return switch (join.type()) {
      case FULL -> simplifyFull(join, above, symbols);
      case LEFT -> simplifyLeft(join, above, symbols);
      case MARK -> simplifyMark(join, above);
      case INNER, RIGHT, SEMI, ANTI -> join;
    };
  }

  private static Rel simplifyFull(JoinRel join, List<Expression> above, Symbols symbols) {
    Rel left = join.left();
    Rel right = join.right();
    if (Nullability.rejectNulls(above, left.columns())) {
      return simplifyLeft(
          JoinRel.of(left, right, JoinType.LEFT, join.conditions()), above, symbols);
    }
    if (Nullability.rejectNulls(above, right.columns())) {
      return JoinRel.of(right, left, JoinType.LEFT, join.conditions());
    }
    return join;
  }

  private static Rel simplifyLeft(JoinRel join, List<Expression> above, Symbols symbols) {
    ImmutableBitSet padded = join.right().columns();
    if (Nullability.rejectNulls(above, padded)) {
      return withType(join, JoinType.INNER, join.conditions());
    }
    for (Expression condition : above) {
      if (condition instanceof IsNull test
          && test.operand() instanceof ColumnRef column
          && padded.get(column.index())
          && Nullability.present(withType(join, JoinType.INNER, join.conditions()))
              .get(column.index())) {
        return unmatched(join, symbols);
      }
    }
    return join;
  }

  /** The rows of a left join that had no match. */
  private static Rel unmatched(JoinRel join, Symbols symbols) {
    List<ColumnRef> padded = symbols.columns(join.right().columns());
    Table right = Rels.copy(new Table(join.right(), padded), symbols);
    List<Expression> on = Renaming.rename(join.conditions(), Renaming.of(padded, right.columns()));
    return ComputeRel.of(
        JoinRel.of(join.left(), right.rel(), JoinType.ANTI, on),
        padded,
        Lists.map(padded, column -> Literal.nullOf(column.type())));
  }

  private static Rel simplifyMark(JoinRel join, List<Expression> above) {
    ColumnRef mark = join.mark().orElseThrow().column();
    if (above.contains(mark)) {
      return withMark(withType(join, JoinType.SEMI, join.expressions()), mark, Literal.TRUE);
    }
    // A test that is never null is one more condition, and so may serve as a key.
    List<Expression> unknown =
        new ArrayList<>(Expressions.conjuncts(join.mark().orElseThrow().test()));
    List<Expression> conditions = new ArrayList<>(join.conditions());
    if (!unknown.isEmpty()) {
      ImmutableBitSet present =
          Nullability.present(withType(join, JoinType.INNER, join.conditions()));
      conditions.addAll(Lists.extract(unknown, test -> !Nullability.mayBeNull(test, present)));
    }
    if (unknown.isEmpty() && above.contains(new Not(mark))) {
      return withMark(withType(join, JoinType.ANTI, conditions), mark, Literal.FALSE);
    }
    return JoinRel.marking(
        join.left(), join.right(), conditions, new JoinRel.Mark(mark, Logical.and(unknown)));
  }

  private static Rel withMark(Rel rel, ColumnRef mark, Literal value) {
    return ComputeRel.of(rel, List.of(mark), List.of(value));
  }

  private static JoinRel withType(JoinRel join, JoinType type, List<Expression> conditions) {
    return JoinRel.of(join.left(), join.right(), type, conditions);
  }
}
