package dev.paceline.sql.internal.optimizer.physical;

import dev.paceline.plan.internal.asof.AsofJoin;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.sql.internal.optimizer.algebra.AsofRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;

/** Splits a join's conditions into keys and a residual. */
final class JoinBuilder {
  private final JoinRel join;
  private final Step left;
  private final Step right;
  private final List<JoinKey> keys = new ArrayList<>();

  JoinBuilder(JoinRel join, Step left, Step right) {
    this.join = join;
    this.left = left;
    this.right = right;
  }

  Step build(JoinMethods methods) {
    Layout pair = left.layout().concat(right.layout());
    List<Expression> others = new ArrayList<>();
    for (Expression condition : join.conditions()) {
      keyOf(condition).ifPresentOrElse(keys::add, () -> others.add(condition));
    }
    Expression residual = pair.bind(Logical.and(others));
    if (join.mark().isPresent()) {
      residual = withTest(residual, join.mark().get().test(), pair);
    }
    Join node =
        new Join(
            left.node(),
            right.node(),
            join.type(),
            keys,
            residual,
            methods.choose(
                join, keys, residual, Colocation.needsNoExchange(left.node(), right.node(), keys)));
    return Step.of(
        node,
        join.type().pairsRows()
            ? pair.columns()
            : Lists.concat(left.layout().columns(), join.defined()));
  }

  private Optional<JoinKey> keyOf(Expression condition) {
    ImmutableBitSet leftColumns = ColumnSets.of(left.layout().columns());
    return Equality.between(condition, leftColumns, ColumnSets.of(right.layout().columns()))
        .map(equality -> bind(equality, left, right));
  }

  private static JoinKey bind(Equality equality, Step left, Step right) {
    Expression leftKey = left.layout().bind(equality.left());
    Expression rightKey = right.layout().bind(equality.right());
    boolean match = equality.nullsMatch() && leftKey.nullable() && rightKey.nullable();
    return new JoinKey(leftKey, rightKey, match ? JoinKey.Nulls.MATCH : JoinKey.Nulls.NEVER_MATCH);
  }

  static Step asof(AsofRel join, Step left, Step right) {
    PlanNode node =
        new AsofJoin(
            left.node(),
            right.node(),
            join.keepsUnmatched(),
            Lists.map(join.keys(), key -> bind(Equality.of(key).orElseThrow(), left, right)),
            join.match().operator(),
            left.layout().bind(join.match().left()),
            right.layout().bind(join.match().right()));
    return Step.of(node, Lists.concat(left.layout().columns(), right.layout().columns()));
  }

  /** A null from a mark's test makes the mark null, but a null from a condition is no match. */
  private Expression withTest(Expression conditions, Expression test, Layout pair) {
    JoinKey sole = join.conditions().isEmpty() ? keyOf(test).orElse(null) : null;
    if (sole != null && pair.bind(test).nullable()) {
      keys.add(new JoinKey(sole.left(), sole.right(), JoinKey.Nulls.UNKNOWN));
      return Literal.TRUE;
    }
    List<Expression> parts = new ArrayList<>();
    parts.add(
        conditions.nullable() ? new Coalesce(List.of(conditions, Literal.FALSE)) : conditions);
    for (Expression part : Expressions.conjuncts(test)) {
      Expression bound = pair.bind(part);
      keyOf(part)
          .filter(key -> !bound.nullable())
          .ifPresentOrElse(keys::add, () -> parts.add(bound));
    }
    return Simplifier.simplifyNode(Logical.and(parts));
  }
}
