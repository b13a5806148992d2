package dev.paceline.plan.internal.lower;

import dev.paceline.rdd.LongAccumulator;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The measurements of EXPLAIN ANALYZE. Time is by stage, as a pipeline's operators take turns. */
final class Analysis {
  private final RddContext context;
  private final Set<Outline> counted = Collections.newSetFromMap(new IdentityHashMap<>());

  Analysis(RddContext context) {
    this.context = context;
  }

  /** Counts the rows at the end of a flow, and shows the count on its top line. */
  Flow counted(Flow flow) {
    Outline top = flow.outline();
    if (counted.contains(top)) {
      return flow;
    }
    LongAccumulator rows = context.longAccumulator();
    Outline withRows =
        new Outline(
            () -> top.line().get() + String.format(Locale.ROOT, "  -> %,d rows", rows.sum()),
            top.inputs());
    counted.add(withRows);
    return flow.observed(
            (task, input) ->
                input.map(
                    vector -> {
                      rows.add(vector.count());
                      return vector;
                    }))
        .shownAs(withRows);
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
