package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.calcite.util.ImmutableBitSet;

/** Questions about whole plans. */
public final class Rels {
  private Rels() {}

  /** Whether any node passes the test, not counting those inside shared plans. */
  public static boolean contains(Rel rel, Predicate<Rel> test) {
    if (test.test(rel)) {
      return true;
    }
    for (Rel input : rel.inputs()) {
      if (contains(input, test)) {
        return true;
      }
    }
    return false;
  }

  /** The columns of enclosing queries that a plan reads. */
  public static ImmutableBitSet freeColumns(Rel rel) {
    ImmutableBitSet.Builder read = ImmutableBitSet.builder();
    ImmutableBitSet.Builder defined = ImmutableBitSet.builder();
    visit(
        rel,
        node -> {
          read.addAll(ColumnSets.of(node.expressions()));
          node.defined().forEach(column -> defined.set(column.index()));
        });
    return read.build().except(defined.build());
  }

  public static void visit(Rel rel, Consumer<Rel> visitor) {
    visitor.accept(rel);
    for (Rel input : rel.inputs()) {
      visit(input, visitor);
    }
  }

  /** Whether the node's own expressions are stable. */
  public static boolean isStable(Rel node) {
    for (Expression expression : node.expressions()) {
      if (!Volatility.isStable(expression)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a plan is sure to give the same rows when run twice. A limit, a window or an aggregate
   * such as a floating sum may depend on the order in which rows arrive.
   */
  public static boolean isRepeatable(Rel rel) {
    return !contains(
        rel,
        node ->
            node instanceof LimitRel
                || node instanceof WindowRel
                || node instanceof AsofRel
                || (node instanceof AggregateRel aggregate && !aggregate.formulas().isEmpty())
                || !isStable(node));
  }

  /** The same plan with new ids for all the columns that it defines. */
  public static Table copy(Table table, Symbols symbols) {
    Map<Integer, ColumnRef> copies = new HashMap<>();
    visit(
        table.rel(),
        node -> node.defined().forEach(column -> copies.put(column.index(), symbols.copy(column))));
    Renaming renaming = new Renaming(copies);
    return new Table(renameAll(table.rel(), renaming), Lists.map(table.columns(), renaming));
  }

  private static Rel renameAll(Rel rel, Renaming renaming) {
    return rel.renamed(renaming).mapInputs(input -> renameAll(input, renaming));
  }

  /**
   * The same rows under the same ids, in a form of which {@link #copy copies} do no work again,
   * unless it is cheaper to redo the work than to keep its rows, or it depends on an outer query.
   */
  public static Rel reusable(Rel rel, String name, Symbols symbols) {
    boolean cheap =
        !contains(
            rel,
            node ->
                !isStable(node)
                    || !(node.inputs().isEmpty()
                        || node instanceof FilterRel
                        || node instanceof ComputeRel
                        || node instanceof UnionRel));
    return cheap || !freeColumns(rel).isEmpty()
        ? rel
        : shared(new Table(rel, symbols.columns(rel.columns())), name, symbols);
  }

  /** A reader, under the same ids, of a new shared plan. The plan must have no free columns. */
  public static Rel shared(Table table, String name, Symbols symbols) {
    List<ColumnRef> columns = Lists.distinct(table.columns());
    Table body = copy(new Table(table.rel(), columns), symbols);
    return new SharedRel(new SharedPlan(name, body.rel()), body.columns(), columns);
  }
}
