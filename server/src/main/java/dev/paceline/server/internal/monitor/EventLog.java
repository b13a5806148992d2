package dev.paceline.server.internal.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.google.common.collect.Streams;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.server.internal.monitor.Reports.JobReport;
import dev.paceline.server.internal.monitor.Reports.QueryReport;
import dev.paceline.server.internal.monitor.Reports.SettingReport;
import dev.paceline.server.internal.monitor.Reports.StorageReport;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/**
 * What a program did, read back from its log.
 *
 * <p>The file has one JSON object to a line, each with a single key. The first gives the version of
 * the format; the others hold {@link Reports}, of which a later one replaces an earlier one about
 * the same thing. The last line may be incomplete, as a program can die at any time.
 */
public final class EventLog implements Activity {
  static final String PREFIX = "paceline-";
  static final String SUFFIX = ".jsonl";
  static final int VERSION = 1;

  static final String HEADER = "pacelineEventLog";
  static final String QUERY = "query";
  static final String JOB = "job";
  static final String STORAGE = "storage";
  static final String STATUS = "status";
  static final String SETTINGS = "settings";

  static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
          .build();

  /** A log is opened to study it, so it shows ten times the history of a running program. */
  private static final int HISTORY_FACTOR = 10;

  private final Path file;
  private final History<QueryReport> queries = new History<>(HISTORY_FACTOR * Monitor.MAX_QUERIES);
  private final History<JobReport> jobs = new History<>(HISTORY_FACTOR * Monitor.MAX_JOBS);
  private List<StorageReport> storage = List.of();
  private BackendStatus status = new BackendStatus(List.of(), List.of());
  private List<SettingReport> settings = List.of();

  private EventLog(Path file) {
    this.file = file;
  }

  /** Reads a log, or the newest one in a folder. */
  public static EventLog open(Path path) {
    try {
      EventLog log = new EventLog(Files.isDirectory(path) ? newestIn(path) : path);
      try (BufferedReader lines =
          new BufferedReader(new InputStreamReader(Files.newInputStream(log.file), UTF_8))) {
        log.read(lines);
      }
      return log;
    } catch (IOException e) {
      throw new QueryException(
          ErrorCode.FILE_NOT_FOUND,
          "Cannot read the event log " + path + ". Check its path and permissions.",
          e);
    }
  }

  public Path file() {
    return file;
  }

  private static Path newestIn(Path folder) throws IOException {
    try (DirectoryStream<Path> logs = Files.newDirectoryStream(folder, PREFIX + "*" + SUFFIX)) {
      return Streams.stream(logs)
          .max(Comparator.comparingLong(log -> log.toFile().lastModified()))
          .orElseThrow(
              () ->
                  new QueryException(
                      ErrorCode.FILE_NOT_FOUND, "There is no event log in " + folder + "."));
    }
  }

  private void read(BufferedReader lines) throws IOException {
    checkVersion(requireNonNullElse(lines.readLine(), ""));
    String line = lines.readLine();
    for (long number = 2; line != null; number++) {
      String next = lines.readLine();
      try {
        take(JSON.readTree(line));
      } catch (JsonProcessingException e) {
        if (next != null) {
          throw new QueryException(
              ErrorCode.MALFORMED_FILE,
              "%s line %d is damaged. Delete that line to see the rest.".formatted(file, number),
              e);
        }
      }
      line = next;
    }
  }

  private void checkVersion(String header) {
    int version;
    try {
      version = JSON.readTree(header).path(HEADER).asInt();
    } catch (JsonProcessingException notJson) {
      version = 0;
    }
    if (version != VERSION) {
      throw new QueryException(
          ErrorCode.MALFORMED_FILE,
          version > VERSION
              ? "%s is an event log of version %d. Open it with a newer Paceline."
                  .formatted(file, version)
              : file + " is not an event log of Paceline.");
    }
  }

  private void take(JsonNode line) throws JsonProcessingException {
    if (line.has(QUERY)) {
      QueryReport query = report(line.get(QUERY), QueryReport.class);
      queries.put(query.id(), new History.Recorded<>(query));
    } else if (line.has(JOB)) {
      JobReport job = report(line.get(JOB), JobReport.class);
      jobs.put(job.id(), new History.Recorded<>(job));
    } else if (line.has(STORAGE)) {
      storage = List.of(report(line.get(STORAGE), StorageReport[].class));
    } else if (line.has(STATUS)) {
      status = report(line.get(STATUS), BackendStatus.class);
    } else if (line.has(SETTINGS)) {
      settings = List.of(report(line.get(SETTINGS), SettingReport[].class));
    }
  }

  private static <R> R report(JsonNode json, Class<R> type) throws JsonProcessingException {
    if (json.isNull()) {
      throw new JsonParseException("A report is missing");
    }
    return JSON.treeToValue(json, type);
  }

  @Override
  public boolean isLive() {
    return false;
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
    return storage;
  }

  @Override
  public BackendStatus status() {
    return status;
  }

  @Override
  public List<SettingReport> settings() {
    return settings;
  }

  @Override
  public void cancelQuery(long id) {}

  @Override
  public void cancelJob(int id) {}
}
