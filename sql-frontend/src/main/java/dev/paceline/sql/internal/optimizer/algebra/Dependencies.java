package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.node.JoinType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Which columns of a plan's rows determine which others, and which tell its rows apart. It rests
 * only on exact statistics and on the plan's own structure. Nulls count as equal, as in GROUP BY.
 */
public final class Dependencies {
  /** Rows that agree in the first columns agree in the second. */
  private record Rule(ImmutableBitSet from, ImmutableBitSet to) {}

  private final List<Rule> rules = new ArrayList<>();

  /** A row is a combination of one row from each source. These are the keys of each source. */
  private final List<List<ImmutableBitSet>> sourceKeys = new ArrayList<>();

  private Dependencies() {}

  public static Dependencies of(Rel rel) {
    Dependencies dependencies = new Dependencies();
    dependencies.add(rel);
    return dependencies;
  }

  /** Whether no left row of a join can match two right rows. */
  public static boolean matchesAtMostOne(JoinRel join) {
    Dependencies right = of(join.right());
    right.addConditions(join.conditions());
    ImmutableBitSet leftColumns = join.left().columns();
    ImmutableBitSet rightColumns = join.right().columns();
    List<Expression> fixed = new ArrayList<>();
    for (Expression condition : join.conditions()) {
      Equality.between(condition, leftColumns, rightColumns)
          .filter(equality -> equality.right() instanceof ColumnRef)
          .ifPresent(equality -> fixed.add(equality.right()));
    }
    return right.isUnique(ColumnSets.of(fixed));
  }

  /** The given columns and all that they determine. */
  public ImmutableBitSet closure(ImmutableBitSet columns) {
    ImmutableBitSet known = columns;
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Rule rule : rules) {
        if (known.contains(rule.from) && !known.contains(rule.to)) {
          known = known.union(rule.to);
          grew = true;
        }
      }
    }
    return known;
  }

  /** Whether no two rows agree in all of the columns. */
  public boolean isUnique(ImmutableBitSet columns) {
    ImmutableBitSet known = closure(columns);
    return sourceKeys.stream().allMatch(keys -> keys.stream().anyMatch(known::contains));
  }

  /** Enough of the columns to determine them all. Text is the first to go, being slow to hash. */
  public List<ColumnRef> minimal(List<ColumnRef> columns) {
    List<ColumnRef> needed = new ArrayList<>(columns);
    List<ColumnRef> candidates = new ArrayList<>(columns);
    Collections.reverse(candidates);
    candidates.sort(
        Comparator.comparing(column -> column.type().storage() != DataType.Storage.TEXT));
    for (ColumnRef candidate : candidates) {
      if (needed.size() > 1
          && closure(ColumnSets.of(needed).clear(candidate.index())).get(candidate.index())) {
        needed.remove(candidate);
      }
    }
    return needed;
  }

  private void add(Rel rel) {
    if (rel instanceof ScanRel scan) {
      List<ImmutableBitSet> keys = new ArrayList<>();
      for (int i = 0; i < scan.defined().size(); i++) {
        ColumnStatistics statistics = scan.statistics(i);
        if (statistics.unique() && statistics.nullCount() == 0) {
          keys.add(ColumnSets.of(scan.defined().get(i)));
        }
      }
      addSource(rel, keys);
    } else if (rel instanceof FilterRel filter) {
      add(filter.input());
      addConditions(filter.conditions());
    } else if (rel instanceof ComputeRel compute) {
      add(compute.input());
      for (int i = 0; i < compute.defined().size(); i++) {
        addDetermined(compute.defined().get(i), compute.expressions().get(i));
      }
    } else if (rel instanceof JoinRel join) {
      addJoin(join);
    } else if (rel instanceof AggregateRel aggregate) {
      rules.addAll(of(aggregate.input()).rules);
      addSource(rel, List.of(ColumnSets.of(aggregate.keys())));
    } else if (rel instanceof LimitRel limit && limit.maxRows().orElse(2) <= 1) {
      addSource(rel, List.of(ImmutableBitSet.of()));
    } else if (rel instanceof SortRel
        || rel instanceof HintRel
        || rel instanceof LimitRel
        || rel instanceof WindowRel) {
      add(rel.inputs().get(0));
    } else {
      addSource(rel, List.of());
    }
  }

  /** What holds within an input that is padded with nulls need not hold of the padded rows. */
  private void addJoin(JoinRel join) {
    if (join.type() == JoinType.FULL) {
      addSource(join, List.of());
      return;
    }
    add(join.left());
    if (join.type() == JoinType.INNER) {
      add(join.right());
      addConditions(join.conditions());
    } else if (join.type() == JoinType.LEFT) {
      boolean lookUp = Rels.isStable(join) && matchesAtMostOne(join);
      ImmutableBitSet read = ColumnSets.of(join.conditions()).intersect(join.left().columns());
      addSource(join.right(), lookUp ? List.of(read) : List.of());
    }
  }

  private void addSource(Rel source, List<ImmutableBitSet> keys) {
    sourceKeys.add(keys);
    ImmutableBitSet columns = source.columns();
    keys.forEach(key -> rules.add(new Rule(key, columns)));
  }

  private void addConditions(List<Expression> conditions) {
    for (Expression condition : conditions) {
      Equality.of(condition)
          .ifPresent(
              equality -> {
                addDetermined(equality.left(), equality.right());
                addDetermined(equality.right(), equality.left());
              });
    }
  }

  /** The two floating zeros are equal, yet a function may tell them apart. */
  private void addDetermined(Expression target, Expression value) {
    if (target instanceof ColumnRef
        && Volatility.isStable(value)
        && !Expressions.contains(
            value, node -> node instanceof ColumnRef && node.type().isFloating())) {
      rules.add(new Rule(ColumnSets.of(value), ColumnSets.of(target)));
    }
  }
}
