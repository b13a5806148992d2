package dev.paceline.server.internal.monitor;

import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.server.internal.monitor.Reports.JobReport;
import dev.paceline.server.internal.monitor.Reports.QueryReport;
import dev.paceline.server.internal.monitor.Reports.SettingReport;
import dev.paceline.server.internal.monitor.Reports.StorageReport;
import java.util.List;

/** The work of all users, as it goes on or as an event log recorded it. Thread-safe. */
public interface Activity {
  /** Whether the program is still there, so that its work can be cancelled. */
  boolean isLive();

  History<QueryReport> queries();

  History<JobReport> jobs();

  List<StorageReport> storage();

  BackendStatus status();

  List<SettingReport> settings();

  /** Does nothing if the query has ended. */
  void cancelQuery(long id);

  /** Does nothing if the job has ended. */
  void cancelJob(int id);
}
