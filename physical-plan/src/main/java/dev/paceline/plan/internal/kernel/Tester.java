package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import java.util.List;

/** Selects the rows for which a condition is true. It belongs to one task. */
public final class Tester implements RowSelector {
  private final Compiled<Kernel.Selecting> compiled;

  public Tester(Expression condition) {
    compiled = new Compiled<>(List.of(condition), Templates::selecting);
  }

  @Override
  public int select(Rows rows, int[] positions) {
    Rows prepared = compiled.prepare(rows);
    return compiled.kernelFor(prepared).select(prepared, positions);
  }
}
