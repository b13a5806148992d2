package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.window.Frame;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Adds a column for each window function to those of the input. It does not keep their order. */
public record WindowRel(
    Rel input,
    List<ColumnRef> partition,
    List<Ordering> order,
    List<ColumnRef> defined,
    List<Use> uses)
    implements Rel {

  /** A window or aggregate function by its name in the registry, which binds it at the very end. */
  public record Use(
      String name,
      List<Expression> arguments,
      List<Ordering> order,
      boolean distinct,
      boolean ignoreNulls,
      Frame frame) {

    Use renamed(UnaryOperator<ColumnRef> renaming) {
      return new Use(
          name,
          Renaming.rename(arguments, renaming),
          Ordering.rename(order, renaming),
          distinct,
          ignoreNulls,
          frame.rewrite(offset -> Renaming.rename(offset, renaming)));
    }
  }

  public WindowRel {
    partition = Lists.distinct(partition);
  }

  /** Numbers the rows of each partition from one. */
  public static WindowRel numbering(
      Rel input, List<ColumnRef> partition, List<Ordering> order, Symbols symbols) {
    return new WindowRel(
        input,
        partition,
        order,
        List.of(symbols.add("row_number", DataType.BIGINT)),
        List.of(new Use("row_number", List.of(), List.of(), false, false, Frame.DEFAULT)));
  }

  /**
   * The same functions over partitions that further columns divide. The rows have the input's
   * columns in any order, so they are sorted as it was unless the window has an order of its own.
   */
  public WindowRel within(Rel rows, List<ColumnRef> keys) {
    Optional<SortRel> sort = order.isEmpty() ? SortRel.behind(input) : Optional.empty();
    Rel sorted = sort.isPresent() ? new SortRel(rows, sort.get().order()) : rows;
    return new WindowRel(sorted, Lists.concat(partition, keys), order, defined, uses);
  }

  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new WindowRel(inputs.get(0), partition, order, defined, uses);
  }

  @Override
  public List<Expression> expressions() {
    List<Expression> expressions = Lists.concat(partition, Ordering.columns(order));
    for (Use use : uses) {
      expressions.addAll(use.arguments);
      expressions.addAll(Ordering.columns(use.order));
      expressions.addAll(use.frame.offsets());
    }
    return expressions;
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new WindowRel(
        input,
        Lists.map(partition, renaming),
        Ordering.rename(order, renaming),
        Lists.map(defined, renaming),
        Lists.map(uses, use -> use.renamed(renaming)));
  }
}
