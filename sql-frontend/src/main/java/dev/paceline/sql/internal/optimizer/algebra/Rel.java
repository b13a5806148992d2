package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.rdd.internal.lineage.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * One step of a logical plan.
 *
 * <p>A {@link ColumnRef}'s index is an id from {@link Symbols}, not a position. Exactly one node
 * defines each id, so conditions and joins move about the plan without being renumbered, and there
 * is no projection. An id that no input supplies is <em>free</em>: it belongs to an enclosing
 * query. Every reference says that it is nullable; {@link Nullability} knows better.
 */
public sealed interface Rel
    permits ScanRel,
        HintRel,
        ValuesRel,
        FilterRel,
        ComputeRel,
        JoinRel,
        AggregateRel,
        SortRel,
        LimitRel,
        UnionRel,
        WindowRel,
        UnnestRel,
        AsofRel,
        RecursionRel,
        SourceRel,
        SharedRel {

  List<Rel> inputs();

  Rel withInputs(List<Rel> inputs);

  /** The columns that this node itself makes. */
  default List<ColumnRef> defined() {
    return List.of();
  }

  /** Everything that this node itself reads or evaluates. */
  default List<Expression> expressions() {
    return List.of();
  }

  /** Replaces the columns that this node itself reads or defines. */
  Rel renamed(UnaryOperator<ColumnRef> renaming);

  /** The columns of the output. */
  default ImmutableBitSet columns() {
    ImmutableBitSet columns = ColumnSets.of(defined());
    for (Rel input : inputs()) {
      columns = columns.union(input.columns());
    }
    return columns;
  }

  default Rel mapInputs(UnaryOperator<Rel> mapping) {
    Cancellation.checkpoint();
    List<Rel> mapped = new ArrayList<>();
    for (Rel input : inputs()) {
      mapped.add(mapping.apply(input));
    }
    return withInputs(mapped);
  }
}
