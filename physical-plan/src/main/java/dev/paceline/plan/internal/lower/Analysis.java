package dev.paceline.plan.internal.lower;

import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** The measurements of EXPLAIN ANALYZE and of the monitor. */
final class Analysis {
  private final RddContext context;

  Analysis(RddContext context) {
    this.context = context;
  }

  /** Puts a meter at the end of a flow, and shows its reading on the flow's top line. */
  Flow counted(Flow flow) {
    Outline top = flow.outline();
    if (top.meter() != null) {
      return flow;
    }
    Meter meter = new Meter(context.longAccumulator(), context.longAccumulator());
    return flow.observed(meter).shownAs(new Outline(top.line(), top.inputs(), meter));
  }

  static String report(JobMetrics job) {
    StringBuilder text = new StringBuilder();
    for (StageMetrics stage : job.stages()) {
      List<String> names = new ArrayList<>(stage.rddNames());
      Collections.reverse(names);
      TaskMetrics totals = stage.totals();
      text.append(String.join(" | ", names))
          .append(
              String.format(
                  Locale.ROOT,
                  "\n"
                      + "    %.1f ms; tasks: %d, taking %.1f ms; shuffled: %,d rows, %,d bytes;"
                      + " spilled: %,d bytes\n",
                  millis(stage.elapsed()),
                  stage.tasks(),
                  millis(totals.runTime()),
                  totals.shuffledRows(),
                  totals.shuffledBytes(),
                  totals.spilledBytes()));
    }
    return text.append(String.format(Locale.ROOT, "Total: %.1f ms\n", millis(job.elapsed())))
        .toString();
  }

  private static double millis(Duration time) {
    return time.toNanos() / 1e6;
  }
}
