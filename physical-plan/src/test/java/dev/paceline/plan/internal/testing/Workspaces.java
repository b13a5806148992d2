package dev.paceline.plan.internal.testing;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import java.util.List;
import java.util.function.Function;

/** Runs operators outside a plan. */
public final class Workspaces {
  private Workspaces() {}

  /** The rows that an operator gives in a task. */
  public static List<Batch> run(RddContext context, Function<Workspace, RowSource> operator) {
    return Primitives.source(
            context,
            "test",
            List.of(0),
            (task, split) ->
                operator.apply(new Workspace.Owner("the test", null).open(task)).batches())
        .collect();
  }
}
