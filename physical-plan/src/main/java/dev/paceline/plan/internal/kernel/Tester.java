package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import java.util.List;

/** Selects the rows for which a condition is true. It belongs to one task. */
public final class Tester implements RowSelector {
  private static final Specializer.Template<Kernel.Selecting> SELECTING =
      Stencils.reusing(Kernel.Selecting.class, "select", List.of(), Templates::selecting);

  private final RowSelector selector;

  public Tester(Expression condition) {
    selector =
        RangeTest.of(condition)
            .map(Tester::forRange)
            .orElseGet(() -> CodeSelector.before(general(condition), condition));
  }

  @Override
  public int select(Rows rows, int[] positions) {
    return selector.select(rows, positions);
  }

  private static RowSelector general(Expression condition) {
    Compiled<Kernel.Selecting> compiled = new Compiled<>(List.of(condition), SELECTING);
    return (rows, positions) -> {
      Rows prepared = compiled.prepare(rows);
      return compiled.kernelFor(prepared).select(prepared, positions);
    };
  }

  private static RowSelector forRange(RangeTest test) {
    return new RangeSelector(test.column()).keeping(test);
  }
}
