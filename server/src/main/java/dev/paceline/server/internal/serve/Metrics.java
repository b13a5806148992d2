package dev.paceline.server.internal.serve;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.paceline.server.internal.session.QueryLog;
import dev.paceline.server.internal.session.Sessions;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/** The server's figures in Prometheus's text format, which is too simple to need a library. */
final class Metrics {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final StringBuilder text = new StringBuilder();

  private Metrics() {}

  static String of(Sessions.Load load, QueryLog.Totals totals, long failedLogins) {
    Metrics metrics = new Metrics();
    metrics.gauge("paceline_connections", "Open connections.", load.connections());
    metrics.gauge("paceline_queries_open", "Queries that have not ended.", load.openQueries());
    metrics.gauge(
        "paceline_queries_running", "Queries at work on their first rows.", load.running());
    metrics.gauge("paceline_queries_queued", "Queries waiting to run.", load.queued());
    metrics.counter(
        "paceline_rows_total", "Rows given or written by ended queries.", totals.rows());
    metrics.counter("paceline_login_failures_total", "Wrong users or passwords.", failedLogins);
    metrics.queries(totals);
    metrics.process();
    return metrics.text.toString();
  }

  private void queries(QueryLog.Totals totals) {
    declare("paceline_queries_total", "Ended queries, by outcome.", "counter");
    totals
        .outcomes()
        .forEach(
            (outcome, count) ->
                sample(
                    "paceline_queries_total{outcome=\"%s\"}"
                        .formatted(outcome.name().toLowerCase(Locale.ROOT)),
                    count));
    String name = "paceline_query_duration_seconds";
    declare(name, "The time from a query's arrival to its end.", "histogram");
    for (int bucket = 0; bucket < QueryLog.BUCKETS.size(); bucket++) {
      sample(
          name + "_bucket{le=\"" + QueryLog.BUCKETS.get(bucket) + "\"}",
          totals.withinBucket().get(bucket));
    }
    long count = totals.outcomes().values().stream().mapToLong(Long::longValue).sum();
    sample(name + "_bucket{le=\"+Inf\"}", count);
    sample(name + "_sum", totals.seconds());
    sample(name + "_count", count);
  }

  private void process() {
    long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    gauge("jvm_heap_used_bytes", "The heap in use, garbage included.", heap);
    gauge("jvm_threads", "Live threads.", ManagementFactory.getThreadMXBean().getThreadCount());
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix) {
      gauge("process_open_fds", "Open files and sockets.", unix.getOpenFileDescriptorCount());
    }
  }

  private void gauge(String name, String help, long value) {
    declare(name, help, "gauge");
    sample(name, value);
  }

  private void counter(String name, String help, long value) {
    declare(name, help, "counter");
    sample(name, value);
  }

  private void declare(String name, String help, String type) {
    text.append("# HELP %1$s %2$s\n# TYPE %1$s %3$s\n".formatted(name, help, type));
  }

  private void sample(String series, Number value) {
    text.append(series).append(' ').append(value).append('\n');
  }
}
