package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.metrics.JobMetrics;
import java.util.List;
import java.util.function.Supplier;

/** A plan, with its parameters bound, as an RDD of batches. Making one runs nothing. */
public final class Execution {
  /** How many batches of each partition may wait for a slow reader. */
  private static final int BUFFERED_BATCHES = 16;

  private final Flow flow;
  private final Rdd<Batch> rdd;
  private final List<Rdd<Batch>> persisted;

  private final Lowering lowering;

  private Execution(Lowering lowering, PlanNode plan) {
    this.lowering = lowering;
    flow = lowering.lower(plan);
    persisted = lowering.persisted();
    rdd = flow.toRdd();
  }

  /** Lowers a plan. The parameters must have the types that the plan's {@link Parameter}s have. */
  public static Execution of(
      RddContext context, PlanNode plan, List<Literal> parameters, ExecutionSettings settings) {
    return new Execution(new Lowering(context, parameters, settings), plan);
  }

  /** Lowers a plan whose operators count their rows and time, for {@link #profile}. */
  public static Execution metered(
      RddContext context, PlanNode plan, List<Literal> parameters, ExecutionSettings settings) {
    return new Execution(new Lowering(context, parameters, settings, new Analysis(context)), plan);
  }

  /**
   * Runs a plan and discards its rows. The report has each operator's rows and each stage's cost.
   */
  public static String analyze(
      RddContext context, PlanNode plan, List<Literal> parameters, ExecutionSettings settings) {
    Execution execution = metered(context, plan, parameters, settings);
    try (ResultStream<Batch> result = execution.stream()) {
      result.forEachRemaining(unused -> {});
      return "== Plan ==\n"
          + execution.flow.outline().render()
          + "\n== Stages ==\n"
          + Analysis.report(result.metrics());
    }
  }

  public Schema schema() {
    return flow.schema();
  }

  /**
   * The result. Its partitions, and the batches within each, are in the order of the rows. The
   * rounds of any recursion are run by this call.
   */
  public Rdd<Batch> rdd() {
    try {
      lowering.prepare();
    } catch (RuntimeException failure) {
      persisted.forEach(Rdd::unpersist);
      throw failure;
    }
    return rdd;
  }

  /** Runs the query. Closing the stream frees all that it used. */
  public ResultStream<Batch> stream() {
    return stream(false);
  }

  /** As {@link #stream()}. The reader of a small query runs its tasks itself. */
  public ResultStream<Batch> stream(boolean small) {
    ResultStream<Batch> batches = Primitives.stream(rdd(), BUFFERED_BATCHES, small);
    return new ResultStream<>() {
      @Override
      public boolean hasNext() {
        return batches.hasNext();
      }

      @Override
      public Batch next() {
        return batches.next();
      }

      @Override
      public JobMetrics metrics() {
        return batches.metrics();
      }

      @Override
      public void cancel() {
        batches.cancel();
        persisted.forEach(Rdd::unpersist);
      }
    };
  }

  /** Reads the operators' meters each time that it is called. */
  public Supplier<List<OperatorProfile>> profile() {
    return flow.outline()::profile;
  }

  /** The operators from the result down to the tables, and then the RDDs that they run as. */
  public String explain() {
    return "== Plan ==\n" + flow.outline().render() + "\n== RDD lineage ==\n" + rdd.toDebugString();
  }
}
