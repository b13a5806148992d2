package dev.paceline.sql.internal.catalog;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ipc.ArrowFile;
import dev.paceline.formats.internal.export.AtomicFile;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.TableData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The data files of the tables that the engine keeps in a folder. Each is an Arrow IPC file of one
 * batch that never changes, which unlike CSV holds every value exactly.
 */
final class TableFiles {
  static final String FOLDER = "paceline.tables";

  private static final Pattern OUR_NAME = Pattern.compile("[0-9a-f-]{36}\\.arrow");
  private static final int ROWS_PER_FILE = 1 << 16;
  private static final long BYTES_PER_FILE = 32L << 20;

  /** A file that no table lists is a write in progress, or if this old, one that was killed. */
  private static final Duration ABANDONED = Duration.ofDays(2);

  private final Path folder;
  private final Cache<String, StoredChunk> chunks = CacheBuilder.newBuilder().weakValues().build();
  private final Cache<Entry.Stored, TableData> tables =
      CacheBuilder.newBuilder().maximumSize(256).softValues().build();

  TableFiles(Path dataFolder) {
    folder = dataFolder.resolve(FOLDER);
  }

  static boolean isOurs(String file) {
    return OUR_NAME.matcher(file).matches();
  }

  TableData read(Entry.Stored table) {
    TableData known = tables.getIfPresent(table);
    if (known != null) {
      return known;
    }
    Schema schema = table.shape().schema();
    List<StoredChunk> parts = table.files().stream().map(file -> chunk(file, schema)).toList();
    List<ColumnStatistics> statistics =
        IntStream.range(0, schema.size())
            .mapToObj(
                column ->
                    ColumnSummary.merge(
                            schema.type(column),
                            parts.stream().map(part -> part.summary(column)).toList())
                        .toStatistics())
            .toList();
    TableData data = new TableData(schema, statistics, List.copyOf(parts));
    tables.put(table, data);
    return data;
  }

  StoredChunk chunk(String file, Schema schema) {
    StoredChunk chunk = chunks.getIfPresent(file);
    if (chunk == null) {
      chunk = StoredChunk.open(folder.resolve(file), schema);
      chunks.put(file, chunk);
    }
    return chunk;
  }

  /**
   * Writes rows to new files, which no table lists yet, and adds their names to {@code written}.
   */
  void write(Schema schema, Iterator<Batch> rows, List<String> written) {
    List<Batch> pending = new ArrayList<>();
    long count = 0;
    long bytes = 0;
    while (rows.hasNext()) {
      Batch batch = rows.next();
      pending.add(batch);
      count += batch.rowCount();
      bytes += batch.sizeInBytes();
      if (count >= ROWS_PER_FILE || bytes >= BYTES_PER_FILE || (count > 0 && !rows.hasNext())) {
        written.add(write(schema, Batch.concat(schema.types(), pending)));
        pending.clear();
        count = 0;
        bytes = 0;
      }
    }
  }

  String write(Schema schema, Batch rows) {
    String name = UUID.randomUUID() + ".arrow";
    try {
      Files.createDirectories(folder);
      AtomicFile.write(folder.resolve(name), out -> ArrowFile.write(schema, List.of(rows), out));
      return name;
    } catch (IOException e) {
      throw AtomicFile.failure(folder.toString(), e);
    }
  }

  /** After a change of the catalog, deletes the files that it let go of and any abandoned ones. */
  void deleteUnused(Set<String> before, Set<String> after) {
    long limit = Instant.now().minus(ABANDONED).toEpochMilli();
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      if (isOurs(name)
          && !after.contains(name)
          && (before.contains(name) || folder.resolve(name).toFile().lastModified() < limit)) {
        delete(name);
      }
    }
  }

  /** A file that stays costs only space, and a later change tries again. */
  void delete(String file) {
    boolean unused = folder.resolve(file).toFile().delete();
  }
}
