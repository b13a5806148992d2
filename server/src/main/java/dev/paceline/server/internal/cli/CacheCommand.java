package dev.paceline.server.internal.cli;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.cache.CacheEntry;
import dev.paceline.formats.internal.cache.ColumnCache;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.server.internal.output.Format;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and empties the column cache. */
@Command(
    name = "cache",
    description = "List or clear the cache of parsed files.",
    footer = {"  paceline cache list", "  paceline cache clear"})
final class CacheCommand extends Subcommand {
  private static final Schema ENTRIES =
      Schema.of(
          new Field("source", DataType.VARCHAR, false),
          new Field("rows", DataType.BIGINT, false),
          new Field("bytes", DataType.BIGINT, false),
          new Field("last_used_utc", DataType.TIMESTAMP, false));

  @Parameters(paramLabel = "list|clear", description = "What to do.")
  Action action = Action.LIST;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), csv or json.")
  Format format = Format.TABLE;

  @Option(
      names = "--cache-dir",
      paramLabel = "DIR",
      description = "By default PACELINE_CACHE_DIR, else the user's cache folder.")
  @Nullable Path folder;

  enum Action {
    LIST,
    CLEAR
  }

  CacheCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException {
    ColumnCache cache =
        new ColumnCache(
            folder == null ? ColumnCache.defaultFolder() : folder, ColumnCache.DEFAULT_MAX_BYTES);
    if (action == Action.CLEAR) {
      streams.err().printf("Freed %,d bytes in %s.%n", cache.clear(), cache.folder());
      return 0;
    }
    List<CacheEntry> entries = cache.list();
    Batch rows = Batch.ofRows(ENTRIES.types(), entries.stream().map(CacheCommand::row).toList());
    Cursor cursor = Cursor.of(Heading.ofRows(ENTRIES, List.of()), List.of(rows));
    format.print(cursor, streams.out(), OptionalInt.empty());
    long bytes = entries.stream().mapToLong(CacheEntry::bytes).sum();
    streams.err().printf("%,d bytes in %s.%n", bytes, cache.folder());
    return 0;
  }

  private static List<Object> row(CacheEntry entry) {
    LocalDateTime lastUsed =
        LocalDateTime.ofEpochSecond(entry.lastUsed().getEpochSecond(), 0, ZoneOffset.UTC);
    return List.of(entry.source(), entry.rows(), entry.bytes(), lastUsed);
  }
}
