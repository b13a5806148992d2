package dev.paceline.sql.internal.settings;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ColumnCache;
import dev.paceline.plan.internal.lower.ExecutionSettings;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.remote.Masters;
import dev.paceline.sql.internal.optimizer.OptimizerOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/**
 * Something that a user can set by name.
 *
 * @param engineWide whether it holds for all sessions of an engine, rather than for one
 * @param parser reads a value, and throws IllegalArgumentException with the form that it wants
 * @param printer writes a value in a form that the parser reads
 */
public record Setting<T>(
    String name,
    String description,
    boolean engineWide,
    Class<T> type,
    T defaultValue,
    Function<String, T> parser,
    Function<T, String> printer) {
  private static final int MAX_THREADS = 1024;

  /** Each thread has buffers and rows in flight, so many would overrun a small heap. */
  private static final long HEAP_PER_THREAD = 32 << 20;

  public static final Setting<Integer> THREADS =
      count("threads", "How many tasks run at once.", defaultThreads(), MAX_THREADS).forEngine();

  public static final Setting<Long> MEMORY_LIMIT =
      bytes(
              "memory_limit",
              "The memory that caches, shuffles and operators share.",
              MemoryBudget.defaultLimit())
          .forEngine();

  public static final Setting<String> MASTER =
      new Setting<>(
          "master",
          "Where tasks run: local, or the URL of a Spark master.",
          true,
          String.class,
          Masters.byDefault(),
          SettingValues::master,
          String::valueOf);

  public static final Setting<Long> BROADCAST_THRESHOLD =
      bytes(
          "broadcast_threshold",
          "The largest estimated size of a join side that is built once for all tasks. With 0,"
              + " joins are partitioned.",
          OptimizerOptions.DEFAULT_BROADCAST_THRESHOLD);

  public static final Setting<Boolean> INTEGER_DIVISION =
      flag("integer_division", "Whether / of two integers drops the fraction.", false);

  public static final Setting<Integer> MIN_ROWS_PER_TASK =
      count(
          "min_rows_per_task",
          "The fewest rows that are worth a task of their own.",
          ExecutionSettings.DEFAULT_MIN_ROWS_PER_TASK,
          Integer.MAX_VALUE);

  public static final Setting<Boolean> CACHE =
      flag("cache", "Whether parsed columns are kept on disk for later processes.", true);

  public static final Setting<Path> CACHE_DIR =
      new Setting<>(
          "cache_dir",
          "The folder of the column cache.",
          true,
          Path.class,
          ColumnCache.defaultFolder(),
          SettingValues::folder,
          Path::toString);

  public static final Setting<Long> CACHE_SIZE =
      bytes(
              "cache_size",
              "The most disk space that the column cache may take.",
              ColumnCache.DEFAULT_MAX_BYTES)
          .forEngine();

  public static final Setting<Path> SPILL_DIR =
      new Setting<>(
          "spill_dir",
          "The folder under which data that does not fit in memory is kept.",
          true,
          Path.class,
          Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath(),
          SettingValues::folder,
          Path::toString);

  public static final Setting<Long> SPILL_LIMIT =
      bytes("spill_limit", "The most disk space that spilled data may take at once.", 100L << 30)
          .forEngine();

  public static List<Setting<?>> all() {
    return List.of(
        BROADCAST_THRESHOLD,
        CACHE,
        CACHE_DIR,
        CACHE_SIZE,
        INTEGER_DIVISION,
        MASTER,
        MEMORY_LIMIT,
        MIN_ROWS_PER_TASK,
        SPILL_DIR,
        SPILL_LIMIT,
        THREADS);
  }

  public static boolean isKnown(String name) {
    return all().stream().anyMatch(setting -> setting.name.equalsIgnoreCase(name));
  }

  /** Finds a setting by its name in any case, or fails with the names that are near. */
  public static Setting<?> named(String name) {
    for (Setting<?> setting : all()) {
      if (setting.name.equalsIgnoreCase(name)) {
        return setting;
      }
    }
    List<String> names = all().stream().map(Setting::name).toList();
    throw new QueryException(
        ErrorCode.INVALID_ARGUMENT,
        "There is no setting \"%s\".%s The settings are %s."
            .formatted(name, NearNames.hint(name, names), String.join(", ", names)));
  }

  T parse(String text) {
    try {
      return parser.apply(text.strip());
    } catch (IllegalArgumentException e) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "Cannot set %s to '%s'. It must be %s.".formatted(name, text, e.getMessage()),
          e);
    }
  }

  private static int defaultThreads() {
    Runtime runtime = Runtime.getRuntime();
    return (int)
        Math.max(1, Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_PER_THREAD));
  }

  private Setting<T> forEngine() {
    return new Setting<>(name, description, true, type, defaultValue, parser, printer);
  }

  private static Setting<Boolean> flag(String name, String description, boolean value) {
    return new Setting<>(
        name, description, false, Boolean.class, value, SettingValues::flag, String::valueOf);
  }

  private static Setting<Integer> count(String name, String description, int value, int max) {
    return new Setting<>(
        name,
        description,
        false,
        Integer.class,
        value,
        text -> SettingValues.count(text, max),
        String::valueOf);
  }

  private static Setting<Long> bytes(String name, String description, long value) {
    return new Setting<>(
        name,
        description,
        false,
        Long.class,
        value,
        SettingValues::bytes,
        SettingValues::printBytes);
  }
}
