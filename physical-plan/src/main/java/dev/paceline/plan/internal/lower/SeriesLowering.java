package dev.paceline.plan.internal.lower;

import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import java.util.List;

/** Lowers a series to tasks that each make a run of it. */
final class SeriesLowering {
  private SeriesLowering() {}

  static Flow lower(Lowering lowering, Series series) {
    Series bound =
        new Series(
            series.name(),
            lowering.bind(series.start()),
            lowering.bind(series.stop()),
            lowering.bind(series.step()));
    List<Series.Run> runs =
        bound.runs(lowering.settings().partitions(), lowering.settings().minRowsPerTask());
    Rdd<Series.Run> rdd =
        Primitives.source(
            lowering.context(), series.name(), runs, (task, run) -> List.of(run).iterator());
    return Flow.from(
        "generate",
        Inlet.of(rdd, (task, only) -> only.next().open()),
        series.schema(),
        Placement.unknown(runs.size()),
        Outline.of(() -> "Series, rows: " + runs.stream().mapToLong(Series.Run::count).sum()));
  }
}
