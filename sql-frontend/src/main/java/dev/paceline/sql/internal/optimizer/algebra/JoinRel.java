package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Side;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * A join of any type but RIGHT, which is a LEFT join with its inputs swapped.
 *
 * @param conditions a pair of rows matches if all are true
 * @param mark present exactly for a MARK join
 * @param choice present once joins have been ordered
 */
public record JoinRel(
    Rel left,
    Rel right,
    JoinType type,
    List<Expression> conditions,
    Optional<Mark> mark,
    Optional<Choice> choice)
    implements Rel {

  /** A column that is the three-valued OR of a test over all of a left row's matches. */
  public record Mark(ColumnRef column, Expression test) {}

  /** The input that is cheaper to build, and the estimated size of both. */
  public record Choice(Side build, Size left, Size right) {
    public Size size(Side side) {
      return side == Side.LEFT ? left : right;
    }
  }

  /** The estimated size of an input. */
  public record Size(double rows, double bytes) {}

  public static JoinRel of(Rel left, Rel right, JoinType type, List<Expression> conditions) {
    return new JoinRel(left, right, type, conditions, Optional.empty(), Optional.empty());
  }

  public static JoinRel marking(Rel left, Rel right, List<Expression> conditions, Mark mark) {
    return new JoinRel(left, right, JoinType.MARK, conditions, Optional.of(mark), Optional.empty());
  }

  public JoinRel with(Rel newLeft, Rel newRight, List<Expression> newConditions) {
    return new JoinRel(newLeft, newRight, type, newConditions, mark, choice);
  }

  public JoinRel withChoice(Choice chosen) {
    return new JoinRel(left, right, type, conditions, mark, Optional.of(chosen));
  }

  @Override
  public List<Rel> inputs() {
    return List.of(left, right);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return with(inputs.get(0), inputs.get(1), conditions);
  }

  @Override
  public List<ColumnRef> defined() {
    return mark.isPresent() ? List.of(mark.get().column()) : List.of();
  }

  @Override
  public List<Expression> expressions() {
    return mark.isPresent() ? Lists.concat(conditions, List.of(mark.get().test())) : conditions;
  }

  @Override
  public ImmutableBitSet columns() {
    return left.columns().union(type.pairsRows() ? right.columns() : ColumnSets.of(defined()));
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new JoinRel(
        left,
        right,
        type,
        Renaming.rename(conditions, renaming),
        mark.map(old -> new Mark(renaming.apply(old.column), Renaming.rename(old.test, renaming))),
        choice);
  }
}
