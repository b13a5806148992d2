package dev.paceline.server.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.server.internal.monitor.Reports.JobReport;
import dev.paceline.server.internal.monitor.Reports.QueryReport;
import dev.paceline.server.internal.monitor.Reports.SettingReport;
import dev.paceline.server.internal.monitor.Reports.StorageReport;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.QueryTrace;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches a running program. The threads that run queries and tasks only note what happens; once a
 * second a thread of its own makes the reports of ended work and writes the event log.
 */
public final class Monitor implements Activity, AutoCloseable {
  static final int MAX_QUERIES = 500;
  static final int MAX_JOBS = 1000;

  /** For all queries together, in operators; and for all jobs, in stages and task attempts. */
  private static final long MAX_PARTS = 100_000;

  private final Subject subject;
  private final History<QueryReport> queries = new History<>(MAX_QUERIES);
  private final History<JobReport> jobs = new History<>(MAX_JOBS);
  private final JobRecorder recorder = new JobRecorder(this::jobStarted);
  private final Optional<EventLogWriter> log;
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(
          new DefaultThreadFactory("paceline-monitor", true));

  @SuppressWarnings("ThreadLocalUsage") // Each monitor has followers of its own.
  private final ThreadLocal<@Nullable LongConsumer> follower = new ThreadLocal<>();

  /** Starts to watch jobs. Given a folder, it also starts an event log there. */
  @SuppressWarnings("FutureReturnValueIgnored") // The sweep lasts as long as its executor.
  public Monitor(Subject subject, Optional<Path> logFolder, Consumer<String> warnings) {
    this.subject = subject;
    this.log = logFolder.map(folder -> new EventLogWriter(folder, subject, warnings));
    subject.backend().addListener(recorder);
    sweeper.scheduleWithFixedDelay(this::sweep, 1, 1, TimeUnit.SECONDS);
  }

  /** Watches an engine's queries as well as its jobs. */
  public static Monitor of(Engine engine, Optional<Path> logFolder, Consumer<String> warnings) {
    Monitor monitor = new Monitor(Subject.of(engine), logFolder, warnings);
    engine.watch(monitor::queryStarted);
    return monitor;
  }

  /** Does some work, and tells the id of each query that it starts on this thread. */
  public <T> T following(LongConsumer ids, Supplier<T> work) {
    follower.set(ids);
    try {
      return work.get();
    } finally {
      follower.remove();
    }
  }

  public Optional<Path> logFile() {
    return log.map(EventLogWriter::file);
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public History<QueryReport> queries() {
    return queries;
  }

  @Override
  public History<JobReport> jobs() {
    return jobs;
  }

  @Override
  public List<StorageReport> storage() {
    return subject.storage();
  }

  @Override
  public BackendStatus status() {
    return subject.backend().status();
  }

  @Override
  public List<SettingReport> settings() {
    return subject.settings();
  }

  @Override
  public void cancelQuery(long id) {
    if (queries.entry(id).orElse(null) instanceof QueryEntry query) {
      query.cancel();
    }
  }

  @Override
  public void cancelJob(int id) {
    subject.backend().cancelJob(id);
  }

  @Override
  public void close() {
    sweeper.shutdown();
    subject.backend().removeListener(recorder);
    log.ifPresent(EventLogWriter::close);
  }

  private void compact() {
    queries.compact(query -> requireNonNull(query.plan()).size(), MAX_PARTS);
    jobs.compact(
        job ->
            job.stages().stream()
                .mapToLong(stage -> 1L + requireNonNull(stage.attempts()).size())
                .sum(),
        MAX_PARTS);
  }

  private void queryStarted(QueryTrace trace) {
    QueryEntry entry = new QueryEntry(trace);
    queries.put(trace.id(), entry);
    log.ifPresent(writer -> writer.follow(EventLog.QUERY, entry));
    LongConsumer ids = follower.get();
    if (ids != null) {
      ids.accept(trace.id());
    }
  }

  private void jobStarted(int id, JobEntry entry) {
    jobs.put(id, entry);
    log.ifPresent(writer -> writer.follow(EventLog.JOB, entry));
  }

  private void sweep() {
    try {
      compact();
      log.ifPresent(EventLogWriter::catchUp);
    } catch (RuntimeException | OutOfMemoryError e) {
      // Letting it out would end all later sweeps.
      System.getLogger("dev.paceline.monitor").log(System.Logger.Level.DEBUG, "A sweep failed", e);
    }
  }
}
