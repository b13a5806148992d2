package dev.paceline.plan.internal.lower;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.ResultStream;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** A plan, with its parameters bound, as an RDD of batches. Making one runs nothing. */
public final class Execution {
  /** How many batches of each partition may wait for a slow reader. */
  private static final int BUFFERED_BATCHES = 16;

  private final PlanNode plan;
  private final AtomicReference<Outline> outline = new AtomicReference<>();
  private volatile Lowered current;

  private record Lowered(Lowering lowering, Flow flow, Rdd<Batch> rdd) {}

  private Execution(Lowering lowering, PlanNode plan) {
    this.plan = plan;
    current = lower(lowering);
  }

  private Lowered lower(Lowering lowering) {
    Flow flow = lowering.lower(plan);
    outline.set(flow.outline());
    return new Lowered(lowering, flow, flow.toRdd());
  }

  /** Lowers a plan. The parameters must have the types that the plan's {@link Parameter}s have. */
  public static Execution of(
      RddContext context, PlanNode plan, List<Literal> parameters, ExecutionSettings settings) {
    return new Execution(new Lowering(context, parameters, settings), plan);
  }

  /** Lowers a plan whose operators count their rows and time, for {@link #profile}. */
  public static Execution metered(
      RddContext context, PlanNode plan, List<Literal> parameters, ExecutionSettings settings) {
    return new Execution(
        new Lowering(context, parameters, settings, new Analysis(context), new BroadcastRefusals()),
        plan);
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
          + execution.current.flow.outline().render()
          + "\n== Stages ==\n"
          + Analysis.report(result.metrics());
    }
  }

  public Schema schema() {
    return current.flow.schema();
  }

  /**
   * The result. Its partitions, and the batches within each, are in the order of the rows. The
   * rounds of any recursion are run by this call.
   */
  public Rdd<Batch> rdd() {
    Lowered prepared = prepare();
    prepared.lowering.release();
    return prepared.rdd;
  }

  /** Runs the query. Closing the stream frees all that it used. */
  public ResultStream<Batch> stream() {
    return stream(false);
  }

  /** As {@link #stream()}. The reader of a small query runs its tasks itself. */
  public ResultStream<Batch> stream(boolean small) {
    return new RestartingStream(
        Primitives.asFromThisThread(current.lowering.context(), () -> start(small)), this::adaptTo);
  }

  private RestartingStream.Attempt start(boolean small) {
    Lowered prepared = prepare();
    try {
      return new RestartingStream.Attempt(
          Primitives.stream(prepared.rdd, BUFFERED_BATCHES, small), prepared.lowering::release);
    } catch (RuntimeException failure) {
      prepared.lowering.release();
      throw failure;
    }
  }

  private Lowered prepare() {
    while (true) {
      Lowered lowered = current;
      try {
        lowered.lowering.prepare();
        return lowered;
      } catch (RuntimeException | Error failure) {
        lowered.lowering.release();
        if (!adaptTo(failure)) {
          throw failure;
        }
      }
    }
  }

  /** Lowers the plan again if a failure shows a broadcast to be too large, and says whether. */
  private boolean adaptTo(Throwable failure) {
    boolean learnt = current.lowering.refusals().learnFrom(failure);
    if (learnt) {
      current = lower(current.lowering.again());
    }
    return learnt;
  }

  /** Reads the operators' meters each time that it is called. */
  public Supplier<List<OperatorProfile>> profile() {
    // The reader may outlive the query, and so must not keep its RDDs alive.
    AtomicReference<Outline> latest = outline;
    return () -> requireNonNull(latest.get()).profile();
  }

  /** The operators from the result down to the tables, and then the RDDs that they run as. */
  public String explain() {
    return "== Plan ==\n"
        + current.flow.outline().render()
        + "\n== RDD lineage ==\n"
        + current.rdd.toDebugString();
  }
}
