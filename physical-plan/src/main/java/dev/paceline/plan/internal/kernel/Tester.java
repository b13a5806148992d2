package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import java.util.List;

/** Selects the rows for which a condition is true. It belongs to one task. */
public final class Tester implements RowSelector {
  private final RowSelector selector;

  public Tester(Expression condition) {
    selector = RangeTest.of(condition).map(Tester::forRange).orElseGet(() -> general(condition));
  }

  @Override
  public int select(Rows rows, int[] positions) {
    return selector.select(rows, positions);
  }

  private static RowSelector general(Expression condition) {
    Compiled<Kernel.Selecting> compiled = new Compiled<>(List.of(condition), Templates::selecting);
    return (rows, positions) -> {
      Rows prepared = compiled.prepare(rows);
      return compiled.kernelFor(prepared).select(prepared, positions);
    };
  }

  private static RowSelector forRange(RangeTest test) {
    List<Expression> column = List.of(test.column());
    Specializer<Kernel.Selecting> many =
        new Specializer<>(column, (unused, layouts) -> Templates.selecting(test, layouts));
    Specializer<Kernel.Selecting> few =
        new Specializer<>(column, (unused, layouts) -> Templates.selectingFew(test, layouts));
    return RowSelector.byPassRate(
        (rows, positions) -> many.kernelFor(rows).select(rows, positions),
        (rows, positions) -> few.kernelFor(rows).select(rows, positions));
  }
}
