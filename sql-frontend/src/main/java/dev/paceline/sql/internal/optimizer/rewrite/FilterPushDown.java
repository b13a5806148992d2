package dev.paceline.sql.internal.optimizer.rewrite;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.kernel.Costs;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.AsofRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.Guards;
import dev.paceline.sql.internal.optimizer.algebra.HintRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Renaming;
import dev.paceline.sql.internal.optimizer.algebra.SharedPlan;
import dev.paceline.sql.internal.optimizer.algebra.SharedRel;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.algebra.UnnestRel;
import dev.paceline.sql.internal.optimizer.algebra.ValuesRel;
import dev.paceline.sql.internal.optimizer.algebra.Volatility;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Moves each condition as far down as it can go. On the way, a condition turns an outer join whose
 * padded rows it would drop into an inner one, and a mark join that it tests into a semi or anti
 * join. A condition that is volatile stays where it was written.
 */
public final class FilterPushDown {
  private final Symbols symbols;

  /** For each shared plan, what each of its readers asks of a row. */
  private final Map<SharedPlan, List<Expression>> demands = new HashMap<>();

  private FilterPushDown(Symbols symbols) {
    this.symbols = symbols;
  }

  public static Rel apply(Rel root, Symbols symbols) {
    FilterPushDown pass = new FilterPushDown(symbols);
    Rel pushed = pass.push(root, List.of());
    for (SharedPlan plan : SharedPlan.below(pushed)) {
      List<Expression> demands = pass.demands.get(plan);
      if (demands != null) {
        plan.setBody(pass.push(plan.body(), Simplifier.conditions(Logical.or(demands))));
      }
    }
    return pushed;
  }

  /** The plan's rows that meet the conditions, which are stable. */
  private Rel push(Rel rel, List<Expression> conditions) {
    if (conditions.contains(Literal.FALSE)) {
      return ValuesRel.empty(symbols.columns(rel.columns()));
    }
    List<Expression> kept = Lists.distinct(conditions);
    if (rel instanceof FilterRel filter) {
      List<Expression> own = new ArrayList<>(Simplifier.conditions(filter.conditions()));
      List<Expression> movable = Lists.extract(own, Volatility::isStable);
      return FilterRel.of(push(filter.input(), Lists.concat(movable, kept)), own);
    }
    if (rel instanceof JoinRel join) {
      Rel simpler = JoinSimplifier.simplify(join, kept, symbols);
      return simpler instanceof JoinRel simple ? pushJoin(simple, kept) : push(simpler, kept);
    }
    if (rel instanceof UnionRel union) {
      return new UnionRel(
          Lists.map(union.branches(), branch -> pushBranch(union, branch, conditions)),
          union.defined());
    }
    if (rel instanceof AsofRel asof) {
      Rel left = push(asof.left(), extractCovered(kept, asof.left().columns()));
      return FilterRel.of(asof.withInputs(List.of(left, push(asof.right(), List.of()))), kept);
    }
    if (rel instanceof SharedRel reader) {
      Expression demand = Logical.and(Lists.filter(kept, Costs::cannotFail));
      demands
          .computeIfAbsent(reader.plan(), plan -> new ArrayList<>())
          .add(Renaming.rename(demand, Renaming.of(reader.defined(), reader.sources())));
    }
    List<Expression> passed = extractPassing(rel, kept);
    return FilterRel.of(rel.mapInputs(input -> push(input, passed)), kept);
  }

  /** Takes out the conditions that may as well be applied to a node's input. */
  private static List<Expression> extractPassing(Rel rel, List<Expression> conditions) {
    if (rel instanceof ComputeRel compute) {
      return Simplifier.conditions(
          Lists.map(extractInOrder(conditions, compute::canInline), compute::inline));
    }
    if (rel instanceof AggregateRel aggregate && !aggregate.keys().isEmpty()) {
      return extractInOrder(conditions, ColumnSets.of(aggregate.keys()));
    }
    if (rel instanceof UnnestRel unnest) {
      return extractInOrder(conditions, unnest.input().columns());
    }
    if (rel instanceof WindowRel window) {
      return extractInOrder(conditions, ColumnSets.of(window.partition()));
    }
    return Lists.extract(conditions, condition -> rel instanceof SortRel || rel instanceof HintRel);
  }

  private static List<Expression> extractInOrder(
      List<Expression> conditions, ImmutableBitSet columns) {
    return extractInOrder(conditions, condition -> ColumnSets.covers(columns, condition));
  }

  /** A condition does not overtake one that stays behind and may be guarding it. */
  private static List<Expression> extractInOrder(
      List<Expression> conditions, Predicate<Expression> canPass) {
    List<Expression> passing = new ArrayList<>();
    List<Expression> staying = new ArrayList<>();
    for (Expression condition : conditions) {
      boolean passes =
          canPass.test(condition) && (staying.isEmpty() || !Guards.mayNeedOne(List.of(condition)));
      (passes ? passing : staying).add(condition);
    }
    conditions.retainAll(staying);
    return passing;
  }

  private Table pushBranch(UnionRel union, Table branch, List<Expression> conditions) {
    Renaming toBranch = Renaming.of(union.defined(), branch.columns());
    return branch.with(push(branch.rel(), Renaming.rename(conditions, toBranch)));
  }

  private Rel pushJoin(JoinRel join, List<Expression> above) {
    ImmutableBitSet leftColumns = join.left().columns();
    ImmutableBitSet rightColumns = join.right().columns();
    JoinType type = join.type();
    List<Expression> on = new ArrayList<>(Simplifier.conditions(join.conditions()));
    List<Expression> fixed = Lists.extract(on, condition -> !Volatility.isStable(condition));
    List<Expression> left = new ArrayList<>();
    List<Expression> right = new ArrayList<>();
    if (type == JoinType.INNER) {
      on.addAll(Lists.extract(above, condition -> true));
    }
    if (type != JoinType.FULL) {
      left.addAll(extractCovered(above, leftColumns));
      left.addAll(ImpliedConditions.ofDisjunctions(above, leftColumns));
      List<Expression> ofMatches = Lists.concat(on, left);
      ofMatches.addAll(ImpliedConditions.ofEqualities(ofMatches, join));
      ofMatches.addAll(ImpliedConditions.ofPaddedKeys(on, join, symbols));
      if (type == JoinType.INNER || type == JoinType.SEMI) {
        left.addAll(implied(ofMatches, leftColumns));
        extractCovered(on, leftColumns);
      }
      right.addAll(implied(ofMatches, rightColumns));
      extractCovered(on, rightColumns);
    }
    Rel joined =
        join.with(
            push(join.left(), left),
            push(join.right(), right),
            Lists.concat(Lists.distinct(on), fixed));
    return FilterRel.of(joined, above);
  }

  /** What the conditions say of one input alone. */
  private static List<Expression> implied(List<Expression> conditions, ImmutableBitSet columns) {
    List<Expression> others = new ArrayList<>(conditions);
    List<Expression> covered = extractCovered(others, columns);
    return Lists.concat(covered, ImpliedConditions.ofDisjunctions(others, columns));
  }

  private static List<Expression> extractCovered(
      List<Expression> conditions, ImmutableBitSet columns) {
    return Lists.extract(conditions, condition -> ColumnSets.covers(columns, condition));
  }
}
