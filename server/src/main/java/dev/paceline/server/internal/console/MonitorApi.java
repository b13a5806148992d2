package dev.paceline.server.internal.console;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.google.common.collect.Lists;
import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.server.internal.monitor.Activity;
import dev.paceline.server.internal.monitor.Reports.JobReport;
import dev.paceline.server.internal.monitor.Reports.QueryReport;
import dev.paceline.server.internal.monitor.Reports.StageReport;
import dev.paceline.server.internal.monitor.Reports.StorageReport;
import dev.paceline.server.internal.monitor.State;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The monitor as JSON. To a user, the work of others is as if it did not exist. */
final class MonitorApi {
  private static final String QUERY = "/api/queries/(\\d{1,18})";
  private static final String JOB = "/api/jobs/(\\d{1,9})";

  private final Activity activity;
  private final boolean keepsUsersApart;

  private record QueryWithJobs(@JsonUnwrapped QueryReport query, List<JobReport> jobs) {}

  MonitorApi(Activity activity, boolean keepsUsersApart) {
    this.activity = activity;
    this.keepsUsersApart = keepsUsersApart;
  }

  List<Route> routes() {
    return List.of(
        Route.get("/api/queries", this::queries),
        Route.get(QUERY, this::queryWithJobs),
        Route.json("POST", QUERY + "/cancel", this::cancelQuery),
        Route.get("/api/jobs", request -> jobs(request).map(JobReport::summary).toList()),
        Route.get(JOB, request -> job(request).summary()),
        Route.json("POST", JOB + "/cancel", this::cancelJob),
        Route.get("/api/stages", this::stages),
        Route.get(JOB + "/stages/(\\d{1,9})", this::stage),
        Route.get("/api/storage", this::storage),
        Route.get("/api/executors", this::executors),
        Route.get("/api/settings", request -> activity.settings()));
  }

  private List<QueryReport> queries(Request request) {
    return activity.queries().newestFirst().stream()
        .filter(query -> maySee(request, query.user()))
        .map(QueryReport::summary)
        .toList();
  }

  private QueryReport query(Request request) {
    return activity
        .queries()
        .find(Long.parseLong(request.part(1)))
        .filter(query -> maySee(request, query.user()))
        .orElseThrow(() -> gone("query", request.part(1)));
  }

  private QueryWithJobs queryWithJobs(Request request) {
    QueryReport query = query(request);
    List<JobReport> jobs =
        jobs(request)
            .filter(job -> Objects.equals(job.query(), query.id()))
            .map(JobReport::summary)
            .toList();
    return new QueryWithJobs(query, Lists.reverse(jobs));
  }

  private QueryReport cancelQuery(Request request) {
    activity.cancelQuery(query(request).id());
    return query(request).summary();
  }

  private Stream<JobReport> jobs(Request request) {
    return activity.jobs().newestFirst().stream().filter(job -> maySee(request, job.pool()));
  }

  private JobReport job(Request request) {
    return activity
        .jobs()
        .find(Long.parseLong(request.part(1)))
        .filter(job -> maySee(request, job.pool()))
        .orElseThrow(() -> gone("job", request.part(1)));
  }

  /** A query is of no use without one of its jobs, and can tell its client why it ended. */
  private JobReport cancelJob(Request request) {
    JobReport job = job(request);
    Long query = job.query();
    if (query != null && job.state() == State.RUNNING) {
      activity.cancelQuery(query);
    }
    activity.cancelJob(job.id());
    return job(request).summary();
  }

  private List<StageReport> stages(Request request) {
    return jobs(request)
        .flatMap(job -> Lists.reverse(job.stages()).stream())
        .map(StageReport::summary)
        .toList();
  }

  private StageReport stage(Request request) {
    int id = Integer.parseInt(request.part(2));
    return job(request).stages().stream()
        .filter(stage -> stage.id() == id)
        .findFirst()
        .orElseThrow(() -> gone("stage", request.part(2)));
  }

  /**
   * An RDD has no owner, and its name tells of a query, so it takes a job of one's own to see it.
   */
  private List<StorageReport> storage(Request request) {
    Set<String> ownRdds =
        jobs(request)
            .flatMap(job -> job.stages().stream())
            .flatMap(stage -> stage.rdds().stream())
            .collect(Collectors.toSet());
    return activity.storage().stream()
        .filter(stored -> stored.owner() == null || maySee(request, stored.owner()))
        .filter(
            stored ->
                !keepsUsersApart || !stored.kind().equals("rdd") || ownRdds.contains(stored.name()))
        .toList();
  }

  private BackendStatus executors(Request request) {
    BackendStatus status = activity.status();
    return new BackendStatus(
        status.executors(),
        status.pools().stream().filter(pool -> maySee(request, pool.name())).toList());
  }

  private boolean maySee(Request request, @Nullable String owner) {
    return !keepsUsersApart || request.user().equals(owner);
  }

  private static Refusal gone(String kind, String id) {
    return Refusal.notFound("There is no " + kind + " " + id + " in the history.");
  }
}
