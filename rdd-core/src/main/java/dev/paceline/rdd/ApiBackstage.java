package dev.paceline.rdd;

import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.lineage.Backstage;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import org.jspecify.annotations.Nullable;

/** Opens this package's internals to the engine's own modules. */
final class ApiBackstage extends Backstage {
  @Override
  public JobRunner jobs(Object context) {
    return ((RddContext) context).jobs();
  }

  @Override
  public MemoryBudget memoryBudget(Object context) {
    return ((RddContext) context).memoryBudget();
  }

  @Override
  public void rehearseCluster(Object context) {
    ((RddContext) context).rehearseCluster();
  }

  @Override
  public ScratchSpace scratch(Object context) {
    return ((RddContext) context).scratch();
  }

  @Override
  public Node<?> lineage(Object rdd) {
    return ((Rdd<?>) rdd).node;
  }

  @Override
  public Object derive(Object context, Origin origin, Step<?> step, @Nullable Object partitioner) {
    return ((RddContext) context).derive(origin, step, (Partitioner) partitioner);
  }
}
