package dev.paceline.spark.internal.executor;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/**
 * The one Spark accumulator of an RDD, which carries the additions to all of ours. On the driver it
 * passes on the first report of each partition, so a retry or a recomputation never counts again.
 */
public final class Reports extends AccumulatorV2<Reports.Report, List<Reports.Report>> {
  /**
   * What computing a partition has added, and how the executor was doing afterwards.
   *
   * @param additions null if there are none; else elements that are in turn the id of an {@link
   *     Updates.Target} and its partial total
   */
  public record Report(
      int jobId,
      int partition,
      @Nullable Pack additions,
      String executor,
      long memoryUsed,
      long memoryLimit)
      implements Serializable {}

  /** Null on an executor. */
  private final transient @Nullable Consumer<Report> receiver;

  private final transient BitSet counted = new BitSet();

  /** Replaced rather than changed, as Spark's heartbeat serializes it from another thread. */
  private volatile List<Report> reports = List.of();

  public Reports(@Nullable Consumer<Report> receiver) {
    this.receiver = receiver;
  }

  @Override
  public boolean isZero() {
    return reports.isEmpty();
  }

  @Override
  public Reports copy() {
    Reports copy = new Reports(null);
    copy.reports = reports;
    return copy;
  }

  @Override
  public void reset() {
    reports = List.of();
  }

  @Override
  public synchronized void add(Report report) {
    if (receiver == null) {
      reports = Stream.concat(reports.stream(), Stream.of(report)).toList();
    } else if (!counted.get(report.partition)) {
      counted.set(report.partition);
      receiver.accept(report);
    }
  }

  @Override
  public void merge(AccumulatorV2<Report, List<Report>> other) {
    other.value().forEach(this::add);
  }

  @Override
  public List<Report> value() {
    return reports;
  }
}
