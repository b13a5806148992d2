package dev.paceline.sql.internal.optimizer.unnest;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.WorkingTable;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.AsofRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.RecursionRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Renaming;
import dev.paceline.sql.internal.optimizer.algebra.SharedRel;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import dev.paceline.sql.internal.optimizer.algebra.SourceRel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Computes a sub-query for all values of its outer columns at once, after Neumann and Kemper's
 * "Unnesting Arbitrary Queries": those values, the domain, are joined in where the sub-query first
 * needs them, and every node above keeps the rows of different values apart.
 */
final class DomainPusher {
  private final Table domain;
  private final ImmutableBitSet outer;
  private final Symbols symbols;

  /** For each recursion under way, the table that also has the domain's columns. */
  private final Map<PlanNode, WorkingTable> widened = new HashMap<>();

  /** The domain's columns are the outer columns themselves, and its rows are distinct. */
  DomainPusher(Table domain, Symbols symbols) {
    this.domain = domain;
    this.symbols = symbols;
    outer = ColumnSets.of(domain.columns());
  }

  /** The plan's rows for every row of the domain, and the added columns that say for which. */
  Table push(Rel rel) {
    if (!isCorrelated(rel)) {
      Table values = Rels.copy(domain, symbols);
      return values.with(JoinRel.of(rel, values.rel(), JoinType.INNER, List.of()));
    }
    if (rel instanceof JoinRel join) {
      return pushJoin(join);
    }
    if (rel instanceof UnionRel union) {
      return pushUnion(union);
    }
    if (rel instanceof RecursionRel recursion) {
      return pushRecursion(recursion);
    }
    if (rel instanceof SourceRel lastRound) {
      List<ColumnRef> added = symbols.copy(domain.columns());
      WorkingTable table = requireNonNull(widened.get(lastRound.node()));
      return new Table(new SourceRel(table, Lists.concat(lastRound.defined(), added)), added);
    }
    if (rel instanceof SharedRel reader) {
      return push(unshared(reader));
    }
    if (rel instanceof SortRel sort) {
      return push(sort.input());
    }
    if (rel instanceof LimitRel limit) {
      Table rows = push(LimitedGroups.unsorted(limit));
      return rows.with(LimitedGroups.apply(limit, rows.rel(), rows.columns(), symbols));
    }
    if (rel instanceof AsofRel asof) {
      return pushAsof(asof);
    }
    Table below = push(rel.inputs().get(0));
    Rel bound = bind(rel, below);
    if (bound instanceof AggregateRel aggregate) {
      AggregateRel grouped =
          aggregate.with(below.rel(), Lists.concat(aggregate.keys(), below.columns()));
      if (!aggregate.keys().isEmpty()) {
        return below.with(grouped);
      }
      Table values = Rels.copy(domain, symbols);
      List<Expression> same = Equality.notDistinct(values.columns(), below.columns());
      return values.with(EmptyGroups.lookUp(values.rel(), grouped, same, symbols));
    }
    return below.with(
        bound instanceof WindowRel window
            ? window.within(below.rel(), below.columns())
            : bound.withInputs(List.of(below.rel())));
  }

  private Table pushJoin(JoinRel join) {
    if (join.type() != JoinType.FULL && !isCorrelated(join.right())) {
      Table left = push(join.left());
      return left.with(bind(join, left).withInputs(List.of(left.rel(), join.right())));
    }
    if (join.type() == JoinType.INNER && !isCorrelated(join.left())) {
      Table right = push(join.right());
      return right.with(bind(join, right).withInputs(List.of(join.left(), right.rel())));
    }
    Table left = push(join.left());
    Table right = push(join.right());
    JoinRel bound = (JoinRel) bind(join, left);
    List<Expression> same = Equality.notDistinct(left.columns(), right.columns());
    Rel joined = bound.with(left.rel(), right.rel(), Lists.concat(same, bound.conditions()));
    if (join.type() != JoinType.FULL) {
      return left.with(joined);
    }
    List<ColumnRef> merged = symbols.copy(domain.columns());
    List<Expression> either = new ArrayList<>();
    for (int i = 0; i < merged.size(); i++) {
      either.add(new Coalesce(List.of(left.columns().get(i), right.columns().get(i))));
    }
    return new Table(ComputeRel.of(joined, merged, either), merged);
  }

  private Table pushAsof(AsofRel asof) {
    Table left = push(asof.left());
    Table right = push(asof.right());
    AsofRel bound = (AsofRel) bind(asof, left);
    List<Expression> keys =
        Lists.concat(bound.keys(), Equality.notDistinct(left.columns(), right.columns()));
    return left.with(
        new AsofRel(left.rel(), right.rel(), asof.keepsUnmatched(), keys, bound.match()));
  }

  private Table pushUnion(UnionRel union) {
    List<Table> branches = new ArrayList<>();
    union.branches().forEach(branch -> branches.add(pushBranch(branch)));
    List<ColumnRef> added = symbols.copy(domain.columns());
    return new Table(new UnionRel(branches, Lists.concat(union.defined(), added)), added);
  }

  private Table pushBranch(Table branch) {
    Table pushed = push(branch.rel());
    return new Table(pushed.rel(), Lists.concat(branch.columns(), pushed.columns()));
  }

  /** All recursions run as one, whose rows carry the values that they belong to. */
  private Table pushRecursion(RecursionRel recursion) {
    List<ColumnRef> added = symbols.copy(domain.columns());
    Schema values =
        new Schema(
            Lists.map(
                added, column -> new Field(symbols.name(column.index()), column.type(), true)));
    WorkingTable table =
        new WorkingTable(recursion.working().name(), recursion.working().schema().concat(values));
    widened.put(recursion.working(), table);
    Rel all =
        new RecursionRel(
            pushBranch(recursion.seed()),
            pushBranch(recursion.step()),
            table,
            recursion.distinct(),
            Long.MAX_VALUE,
            Lists.concat(recursion.defined(), added));
    widened.remove(recursion.working());
    return new Table(all, added);
  }

  /** A shared plan that reads the last round has other rows for each row of the domain. */
  private Rel unshared(SharedRel reader) {
    Table body = Rels.copy(new Table(reader.plan().body(), reader.sources()), symbols);
    return ComputeRel.of(body.rel(), reader.defined(), List.copyOf(body.columns()));
  }

  /** The node reading the domain's columns in place of the outer ones. */
  private Rel bind(Rel node, Table input) {
    return node.renamed(Renaming.of(domain.columns(), input.columns()));
  }

  private boolean isCorrelated(Rel rel) {
    return Rels.freeColumns(rel).intersects(outer) || (!widened.isEmpty() && readsLastRound(rel));
  }

  private boolean readsLastRound(Rel rel) {
    return Rels.contains(
        rel,
        node ->
            (node instanceof SourceRel source && widened.containsKey(source.node()))
                || (node instanceof SharedRel reader && readsLastRound(reader.plan().body())));
  }
}
