package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AsofRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Nullability;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.unnest.Unnester;
import dev.paceline.sql.internal.rel.OuterBinding;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAsofJoin;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;

/** Translates one join. A sub-query in ON is joined to whichever input it reads. */
final class Joins {
  private final RelTranslator rels;
  private final Symbols symbols;

  Joins(RelTranslator rels) {
    this.rels = rels;

    symbols = rels.symbols();
  }

  Table join(LogicalJoin join) {
    Table left = rels.translate(join.getLeft());
    RexNode on = join.getCondition();
    if (on instanceof RexCall call
        && call.getOperator() instanceof OuterBinding binding
        && binding.lateral()) {
      RelStack plan = new RelStack(left.rel(), symbols);
      on =
          new RexTranslator(rels, left.columns(), (reads, nodes) -> plan.extend(nodes))
              .bindOuterValues(call, binding);
      left = left.with(plan.build());
    }
    Table right = rels.translate(join.getRight());
    List<ColumnRef> fields = Lists.concat(left.columns(), right.columns());
    Rel rel =
        switch (join.getJoinType()) {
          case INNER ->
              rels.filter(
                  unnest(JoinRel.of(left.rel(), right.rel(), JoinType.INNER, List.of())),
                  on,
                  fields);
          case LEFT -> unnest(outerJoin(left.rel(), right.rel(), JoinType.LEFT, on, fields));
          case RIGHT -> unnest(outerJoin(right.rel(), left.rel(), JoinType.LEFT, on, fields));
          case FULL -> fullJoin(left.rel(), right.rel(), on, fields);
          default -> throw Unsupported.feature(join.getJoinType() + " JOIN");
        };
    return new Table(rel, fields);
  }

  Table asof(LogicalAsofJoin join) {
    Table left = rels.translate(join.getLeft());
    Table right = rels.translate(join.getRight());
    List<ColumnRef> fields = Lists.concat(left.columns(), right.columns());
    RexTranslator expressions =
        new RexTranslator(
            rels,
            fields,
            (reads, nodes) -> {
              throw Unsupported.feature("A sub-query in the conditions of an ASOF join");
            });
    List<Expression> keys =
        Lists.map(
            expressions.conditions(join.getCondition()), key -> leftFirst(key, left, right, true));
    Comparison match = leftFirst(expressions.value(join.getMatchCondition()), left, right, false);
    boolean keepsUnmatched = join.getJoinType() == JoinRelType.LEFT_ASOF;
    return new Table(new AsofRel(left.rel(), right.rel(), keepsUnmatched, keys, match), fields);
  }

  private static Comparison leftFirst(
      Expression condition, Table left, Table right, boolean equality) {
    if (condition instanceof Comparison test
        && test.operator() != Comparison.Operator.NOT_EQUAL
        && Equality.of(test).isPresent() == equality) {
      for (Comparison turned :
          List.of(test, new Comparison(test.operator().mirrored(), test.right(), test.left()))) {
        if (ColumnSets.covers(ColumnSets.of(left.columns()), turned.left())
            && ColumnSets.covers(ColumnSets.of(right.columns()), turned.right())) {
          return turned;
        }
      }
    }
    throw new QueryException(
        ErrorCode.INVALID_QUERY,
        "An ASOF join takes one inequality and any number of equalities, each of which compares"
            + " its left input with its right. Move other conditions to WHERE.");
  }

  private Rel unnest(JoinRel join) {
    return new Unnester(symbols).join(join);
  }

  /** A sub-query that reads both inputs goes on the right, which then depends on the left. */
  private JoinRel outerJoin(
      Rel left, Rel right, JoinType type, RexNode on, List<ColumnRef> fields) {
    RelStack leftPlan = new RelStack(left, symbols);
    RelStack rightPlan = new RelStack(right, symbols);
    RexTranslator.Host host =
        (reads, join) -> {
          boolean onlyLeft =
              reads.intersects(leftPlan.build().columns())
                  && !reads.intersects(rightPlan.build().columns());
          (onlyLeft ? leftPlan : rightPlan).extend(join);
        };
    List<Expression> conditions = new RexTranslator(rels, fields, host).conditions(on);
    return JoinRel.of(leftPlan.build(), rightPlan.build(), type, conditions);
  }

  /** If ON needs both inputs at once, it is a left join plus the right rows that match nothing. */
  private Rel fullJoin(Rel left, Rel right, RexNode on, List<ColumnRef> fields) {
    JoinRel direct = outerJoin(left, right, JoinType.FULL, on, fields);
    if (!Rels.freeColumns(direct.right()).intersects(direct.left().columns())) {
      return direct;
    }
    Rel leftRows = Rels.reusable(left, "left input", symbols);
    Rel rightRows = Rels.reusable(right, "right input", symbols);
    ImmutableBitSet leftColumns = left.columns();
    List<ColumnRef> columns = Lists.distinct(fields);
    Rel matched = unnest(outerJoin(leftRows, rightRows, JoinType.LEFT, on, fields));
    Table first = Rels.copy(new Table(matched, columns), symbols);
    // The left input's columns lie inside the anti join, so the padding needs ids of its own.
    RelStack unmatched =
        new RelStack(unnest(outerJoin(rightRows, leftRows, JoinType.ANTI, on, fields)), symbols);
    List<ColumnRef> padded =
        Lists.map(
            columns,
            column -> unmatched.column(Nullability.withNulls(column, leftColumns), "padding"));
    Table second = Rels.copy(new Table(unmatched.build(), padded), symbols);
    return new UnionRel(List.of(first, second), columns);
  }
}
