package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import java.util.List;

/** Runs {@link RangeTest}s of one column. The range is no part of the kernels, and may change. */
final class RangeSelector implements RowSelector {
  private final long[] bounds = new long[RangeTest.BOUNDS];
  private final RowSelector selector;

  RangeSelector(ColumnRef column) {
    List<Expression> only = List.of(column);
    Specializer<Kernel.Selecting> many =
        specializer(
            only, "range", (unused, layouts) -> Templates.selecting(column, bounds, layouts));
    Specializer<Kernel.Selecting> few =
        specializer(
            only,
            "narrow range",
            (unused, layouts) -> Templates.selectingFew(column, bounds, layouts));
    selector =
        RowSelector.byPassRate(
            (rows, positions) -> many.kernelFor(rows).select(rows, positions),
            (rows, positions) -> few.kernelFor(rows).select(rows, positions));
  }

  private Specializer<Kernel.Selecting> specializer(
      List<Expression> column, String name, Specializer.Template<Kernel.Selecting> template) {
    return new Specializer<>(
        column, Stencils.reusing(Kernel.Selecting.class, name, List.of(bounds), template));
  }

  RangeSelector keeping(RangeTest test) {
    test.writeBounds(bounds);
    return this;
  }

  @Override
  public int select(Rows rows, int[] positions) {
    return selector.select(rows, positions);
  }
}
