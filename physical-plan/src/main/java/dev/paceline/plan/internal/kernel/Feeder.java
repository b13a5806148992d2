package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.List;

/** Evaluates aggregates' arguments and hands them to their accumulators, in one fused loop. */
public final class Feeder {
  /** More in one loop would run out of registers, and of the JIT compiler's budget for inlining. */
  private static final int TARGETS_PER_KERNEL = 8;

  /** An accumulator and what to give it. */
  public record Target(Accumulator accumulator, List<Expression> arguments) {}

  private final List<Compiled<Kernel.Accumulating>> kernels = new ArrayList<>();

  private Feeder(Expression group, List<Target> targets, String method) {
    for (int from = 0; from < targets.size(); from += TARGETS_PER_KERNEL) {
      List<Target> some =
          targets.subList(from, Math.min(targets.size(), from + TARGETS_PER_KERNEL));
      List<Expression> inputs = new ArrayList<>(List.of(group));
      List<Object> name = new ArrayList<>(List.of(method));
      List<Accumulator> accumulators = new ArrayList<>();
      for (Target target : some) {
        inputs.addAll(target.arguments());
        name.add(target.accumulator().getClass());
        name.add(target.arguments().size());
        accumulators.add(target.accumulator());
      }
      Specializer.Template<Kernel.Accumulating> template =
          (expressions, layouts) -> Templates.accumulating(expressions, layouts, some, method);
      kernels.add(
          new Compiled<>(
              inputs, Stencils.reusing(Kernel.Accumulating.class, name, accumulators, template)));
    }
  }

  /** Feeds rows, each to the group whose number {@code group} gives. */
  public static Feeder adding(Expression group, List<Target> targets) {
    return new Feeder(group, targets, "add");
  }

  /** Feeds the states of other accumulators. */
  public static Feeder merging(Expression group, List<Target> targets) {
    return new Feeder(group, targets, "merge");
  }

  public void feed(Rows rows) {
    for (Compiled<Kernel.Accumulating> compiled : kernels) {
      Rows prepared = compiled.prepare(rows);
      compiled.kernelFor(prepared).accumulate(prepared);
    }
  }
}
