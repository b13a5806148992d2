package dev.paceline.server.internal.cli;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.settings.Setting;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what to query, which sql, shell and serve share. */
final class DataOptions {
  static final String STDIN = "-";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder whose files and sub-folders are the tables.")
  @Nullable Path folder;

  @Option(
      names = "--table",
      paramLabel = "NAME=PATH",
      description = "One more table: a file, folder or glob, or - for CSV on stdin.")
  Map<String, String> tables = new LinkedHashMap<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting, such as threads=4 or memory_limit=2GB.")
  Map<String, String> settings = new LinkedHashMap<>();

  boolean hasTables() {
    return folder != null || !tables.isEmpty();
  }

  boolean readsStdin() {
    return tables.containsValue(STDIN);
  }

  Engine open(Subcommand command) throws IOException {
    command.require(
        Collections.frequency(tables.values(), STDIN) <= 1, "Only one table can come from stdin.");
    Engine engine = newEngine(command);
    try {
      for (Map.Entry<String, String> table : tables.entrySet()) {
        String path = table.getValue();
        engine.addTable(table.getKey(), path.equals(STDIN) ? spool(command.streams.in()) : path);
      }
      return engine;
    } catch (IOException | RuntimeException e) {
      engine.close();
      throw e;
    }
  }

  /** A wrong setting is wrong usage; a missing folder is a failure like a missing table. */
  private Engine newEngine(Subcommand command) {
    Map<String, String> all = new LinkedHashMap<>();
    if (readsStdin()) {
      all.put(Setting.CACHE.name(), "false");
    }
    all.putAll(settings);
    try {
      return folder == null ? Engine.inMemory(all) : Engine.open(folder, all);
    } catch (QueryException e) {
      if (e.code() == ErrorCode.FILE_NOT_FOUND || e.code() == ErrorCode.CONNECTION_FAILED) {
        throw e;
      }
      throw command.wrongUsage(e.getMessage());
    }
  }

  /**
   * Types come from every row and splits are read in parallel, so a stream has to become a file.
   */
  private static String spool(InputStream in) throws IOException {
    Path file = Files.createTempFile("stdin-", ".csv");
    file.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(file)) {
      in.transferTo(out);
    }
    return file.toString();
  }
}
