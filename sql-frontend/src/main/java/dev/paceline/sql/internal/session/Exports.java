package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.export.CsvExport;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.settings.SettingValues;
import dev.paceline.sql.internal.statement.Options;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.syntax.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Runs COPY TO. */
final class Exports {
  private static final List<String> OPTIONS =
      List.of("format", "header", "delimiter", "null", "compression", "spreadsheet_safe");
  private static final Map<String, String> ALIASES =
      Map.of("delim", "delimiter", "sep", "delimiter", "nullstr", "null");
  private static final Pattern OTHER_FORMAT =
      Pattern.compile(".*\\.(parquet|json|jsonl|ndjson|xlsx|arrow|avro|zst|bz2|zip)");

  private Exports() {}

  static long copy(Job job, Statement.CopyTo copy) {
    Path target =
        job.about(
            copy.path(), () -> job.session().catalog().locations().toWrite(copy.path().text()));
    Map<String, String> options = new HashMap<>();
    Options.byName(job.source(), copy.options())
        .forEach((name, value) -> options.put(ALIASES.getOrDefault(name, name), value));
    CsvExport export = job.about(copy.path(), () -> export(Names.key(copy.path().text()), options));
    if (Files.isDirectory(target)) {
      throw job.source()
          .error(
              ErrorCode.INVALID_ARGUMENT,
              target + " is a folder. Give the name of a file.",
              copy.path());
    }
    ResolvedQuery query = job.resolve(copy.query());
    return job.feed(query, rows -> export.write(target, query.schema(), rows, job::warn));
  }

  private static CsvExport export(String path, Map<String, String> options) {
    for (String name : options.keySet()) {
      if (!OPTIONS.contains(name)) {
        throw new QueryException(
            ErrorCode.INVALID_ARGUMENT,
            "COPY has no option \"%s\".%s The options are %s."
                .formatted(name, NearNames.hint(name, OPTIONS), String.join(", ", OPTIONS)));
      }
    }
    String format =
        options.getOrDefault("format", OTHER_FORMAT.matcher(path).matches() ? "" : "csv");
    String compression =
        Names.key(options.getOrDefault("compression", path.endsWith(".gz") ? "gzip" : "none"));
    if (!format.equalsIgnoreCase("csv") || !Set.of("gzip", "none").contains(compression)) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED, "COPY writes only CSV, plain or with gzip.");
    }
    String delimiter =
        options
            .getOrDefault("delimiter", path.matches(".*\\.tsv(\\.gz)?") ? "\t" : ",")
            .replace("\\t", "\t");
    return new CsvExport(
        delimiter,
        flag(options, "header", true),
        options.getOrDefault("null", ""),
        flag(options, "spreadsheet_safe", false),
        compression.equals("gzip"));
  }

  private static boolean flag(Map<String, String> options, String name, boolean otherwise) {
    try {
      return SettingValues.flag(options.getOrDefault(name, Boolean.toString(otherwise)));
    } catch (IllegalArgumentException e) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT, "The option " + name + " must be " + e.getMessage() + ".", e);
    }
  }
}
