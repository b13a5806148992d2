package dev.paceline.sql.internal.optimizer.rewrite;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Nullability;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Renaming;
import dev.paceline.sql.internal.optimizer.algebra.ScanRel;
import dev.paceline.sql.internal.optimizer.algebra.SharedPlan;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.cost.Estimator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Splits a join that would test far more pairs than it keeps into several that each have keys.
 *
 * <p>Two things hide keys from a hash table: an OR of equalities, and the test of NOT IN over
 * values that may be null, in which a null on either side matches anything. Both are a choice among
 * a few arms, and each arm is a join of its own. The pass runs on ordered joins, as only the order
 * shows which conditions meet in one join.
 */
public final class SplitJoins {
  /** Enough for NOT IN on three columns that may be null on both sides. */
  private static final int MAX_ARMS = 27;

  private final Symbols symbols;
  private final Estimator estimator;
  private boolean changed;

  /**
   * One way for a pair of rows to match.
   *
   * @param certain false if such a pair makes a mark null rather than true
   */
  private record Arm(List<Expression> conditions, boolean certain) {}

  /** A join's condition as arms, with what all of them must also meet and a mark's other tests. */
  private record Split(List<Arm> arms, List<Expression> common, Expression test) {}

  private SplitJoins(Symbols symbols, Estimator estimator) {
    this.symbols = symbols;
    this.estimator = estimator;
  }

  /** Empty if no join is worth splitting. Otherwise the joins have to be ordered again. */
  public static Optional<Rel> apply(Rel root, Symbols symbols, Estimator estimator) {
    SplitJoins pass = new SplitJoins(symbols, estimator);
    Rel plan = SharedPlan.rewriteAll(root, pass::rewrite);
    return pass.changed ? Optional.of(plan) : Optional.empty();
  }

  /** A plan that has no such join keeps its identity, by which its estimates are known. */
  private Rel rewrite(Rel rel) {
    List<Rel> inputs = Lists.map(rel.inputs(), this::rewrite);
    Rel rebuilt = changed ? rel.withInputs(inputs) : rel;
    if (!(rebuilt instanceof JoinRel join) || !Rels.isStable(join)) {
      return rebuilt;
    }
    Optional<Split> split =
        byDisjunction(join).or(() -> byNulls(join)).filter(found -> pays(join, found));
    changed |= split.isPresent();
    return split.map(found -> replace(join, found)).orElse(rebuilt);
  }

  private static Optional<Split> byDisjunction(JoinRel join) {
    for (Expression condition : join.conditions()) {
      if (condition instanceof Logical or
          && or.operator() == Logical.Operator.OR
          && or.operands().size() <= MAX_ARMS) {
        List<Arm> arms = Lists.map(or.operands(), arm -> new Arm(Expressions.conjuncts(arm), true));
        if (arms.stream().anyMatch(arm -> !keysOf(join, arm.conditions()).isEmpty())
            && arms.stream().allMatch(arm -> needsNoPairwiseTest(join, arm))) {
          return Optional.of(
              new Split(
                  arms, Lists.filter(join.conditions(), other -> !other.equals(or)), testOf(join)));
        }
      }
    }
    return Optional.empty();
  }

  /** An arm that only filters each side gives every pair that it makes. */
  private static boolean needsNoPairwiseTest(JoinRel join, Arm arm) {
    return !keysOf(join, arm.conditions()).isEmpty()
        || arm.conditions().stream()
            .allMatch(
                part ->
                    ColumnSets.covers(join.left().columns(), part)
                        || ColumnSets.covers(join.right().columns(), part));
  }

  /** Each equality is true, or null for the one side, or null for the other. */
  private static Optional<Split> byNulls(JoinRel join) {
    List<Expression> tests = new ArrayList<>(Expressions.conjuncts(testOf(join)));
    // A single equality is a key that the join itself handles.
    if (tests.isEmpty() || (tests.size() == 1 && join.conditions().isEmpty())) {
      return Optional.empty();
    }
    ImmutableBitSet present =
        Nullability.present(join.left()).union(Nullability.present(join.right()));
    List<Arm> arms = List.of(new Arm(List.of(), true));
    for (Expression test : List.copyOf(tests)) {
      List<Equality> key = keysOf(join, List.of(test));
      if (key.isEmpty() || key.get(0).nullsMatch() || 3 * arms.size() > MAX_ARMS) {
        continue;
      }
      tests.remove(test);
      List<Expression> sides =
          Lists.filter(test.operands(), side -> Nullability.mayBeNull(side, present));
      List<Arm> extended = new ArrayList<>();
      for (Arm arm : arms) {
        extended.add(new Arm(Lists.concat(arm.conditions(), List.of(test)), arm.certain()));
        for (Expression side : sides) {
          extended.add(new Arm(Lists.concat(arm.conditions(), List.of(new IsNull(side))), false));
        }
      }
      arms = extended;
    }
    return arms.size() == 1
        ? Optional.empty()
        : Optional.of(new Split(arms, join.conditions(), Logical.and(tests)));
  }

  /** Whether the join's own keys leave more pairs than the arms have rows to read. */
  private boolean pays(JoinRel join, Split split) {
    JoinRel.Choice choice = join.choice().orElseThrow();
    double left = choice.left().rows();
    double right = choice.right().rows();
    double pairs = left * right;
    for (Equality key : keysOf(join, split.common())) {
      pairs /=
          Math.max(
              distinct(join.left(), key.left(), left), distinct(join.right(), key.right(), right));
    }
    return pairs > 2 * split.arms().size() * (left + right);
  }

  private double distinct(Rel input, Expression key, double rows) {
    List<Rel> scans = new ArrayList<>();
    Rels.visit(input, scans::add);
    scans.removeIf(node -> !(node instanceof ScanRel && ColumnSets.covers(node.columns(), key)));
    return scans.isEmpty()
        ? rows
        : Math.max(1, Math.min(rows, estimator.of(scans.get(0)).of(key).distinct()));
  }

  private Rel replace(JoinRel join, Split split) {
    Rel right = Rels.reusable(join.right(), "right input", symbols);
    if (join.type().pairsRows()) {
      return paired(join.type(), Rels.reusable(join.left(), "left input", symbols), right, split);
    }
    if (join.mark().isEmpty()) {
      return filtered(join.left(), right, split, join.type() == JoinType.SEMI);
    }
    RelStack plan = new RelStack(join.left(), symbols);
    Expression mark = mark(plan, right, split);
    return ComputeRel.of(plan.build(), join.defined(), List.of(mark));
  }

  /**
   * Each pair comes from the first arm that it meets; an outer join adds the rows that meet none.
   */
  private Rel paired(JoinType type, Rel left, Rel right, Split split) {
    List<ColumnRef> columns = symbols.columns(left.columns().union(right.columns()));
    List<Table> branches = new ArrayList<>();
    List<Expression> common = new ArrayList<>(split.common());
    for (Arm arm : split.arms()) {
      Rel pairs = JoinRel.of(left, right, JoinType.INNER, Lists.concat(arm.conditions(), common));
      branches.add(new Table(pairs, columns));
      common.add(new Not(isTrue(arm.conditions())));
    }
    if (type != JoinType.INNER) {
      branches.add(unmatched(left, right, split, columns));
    }
    if (type == JoinType.FULL) {
      branches.add(unmatched(right, left, split, columns));
    }
    return new UnionRel(Lists.map(branches, branch -> Rels.copy(branch, symbols)), columns);
  }

  private Table unmatched(Rel kept, Rel other, Split split, List<ColumnRef> columns) {
    RelStack plan = new RelStack(filtered(kept, other, split, false), symbols);
    ImmutableBitSet absent = other.columns();
    List<ColumnRef> padded =
        Lists.map(columns, column -> plan.column(Nullability.withNulls(column, absent), "padding"));
    return new Table(plan.build(), padded);
  }

  private Rel filtered(Rel kept, Rel other, Split split, boolean matching) {
    RelStack plan = new RelStack(kept, symbols);
    Expression mark = mark(plan, other, split);
    return FilterRel.of(plan.build(), List.of(matching ? mark : new Not(mark)));
  }

  /** Adds a mark join for each arm, and gives the value that one join on all of them would. */
  private Expression mark(RelStack plan, Rel other, Split split) {
    ImmutableBitSet own = plan.build().columns();
    Table original = new Table(other, symbols.columns(other.columns()));
    List<Expression> marks = new ArrayList<>();
    for (Arm arm : split.arms()) {
      Table copy = Rels.copy(original, symbols);
      Renaming renaming = Renaming.of(original.columns(), copy.columns());
      List<Expression> conditions =
          Renaming.rename(Lists.concat(arm.conditions(), split.common()), renaming);
      // Inside the join, a condition on the row alone would be tested with every row of the other.
      List<Expression> ofRow = Lists.extract(conditions, part -> ColumnSets.covers(own, part));
      JoinRel.Mark mark =
          new JoinRel.Mark(
              symbols.add("mark", DataType.BOOLEAN), Renaming.rename(split.test(), renaming));
      plan.extend(rows -> JoinRel.marking(rows, copy.rel(), conditions, mark));
      Literal value = arm.certain() ? Literal.TRUE : Literal.nullOf(DataType.BOOLEAN);
      marks.add(Logical.and(List.of(mark.column(), isTrue(ofRow), value)));
    }
    return Simplifier.simplify(Logical.or(marks));
  }

  private static Expression isTrue(List<Expression> conditions) {
    return new Coalesce(List.of(Logical.and(conditions), Literal.FALSE));
  }

  private static Expression testOf(JoinRel join) {
    return join.mark().map(JoinRel.Mark::test).orElse(Literal.TRUE);
  }

  private static List<Equality> keysOf(JoinRel join, List<Expression> conditions) {
    ImmutableBitSet left = join.left().columns();
    ImmutableBitSet right = join.right().columns();
    return conditions.stream()
        .flatMap(condition -> Equality.between(condition, left, right).stream())
        .toList();
  }
}
