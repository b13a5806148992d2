package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ipc.ArrowFile;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.export.AtomicFile;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.rdd.internal.io.Claim;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.syntax.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The data files of the tables that the engine keeps in a folder. Each is an Arrow IPC file of one
 * batch that never changes, which unlike CSV holds every value exactly. Thread-safe.
 */
final class TableFiles {
  static final String FOLDER = "paceline.tables";

  private static final Pattern OUR_NAME = Pattern.compile("[0-9a-f-]{36}\\.arrow");
  private static final String CLAIM_KIND = ".writing";
  private static final int ROWS_PER_FILE = 1 << 16;
  private static final int MAX_TABLES = 256;
  private static final int STATISTICS_SHARES = 8;
  private static final long MIN_STATISTICS_BYTES = 16 << 20;

  /** A file that no table lists and no claim stands for is deleted once it is this old. */
  private static final Duration ABANDONED = Duration.ofDays(2);

  /**
   * A table as it was last read.
   *
   * @param body the totals of all files but the last, which an INSERT may replace
   */
  private record Known(Entry.Stored table, TableData data, Totals body, long bytes) {}

  private final Path folder;
  private final MemoryBudget budget;
  private final ColumnMemory.Area memory;
  private final Map<String, Known> tables = new LinkedHashMap<>(16, 0.75f, true);

  TableFiles(Path dataFolder, MemoryBudget budget, ColumnMemory.Area memory) {
    this.folder = dataFolder.resolve(FOLDER);
    this.budget = budget;
    this.memory = memory;
  }

  static boolean isOurs(String file) {
    return OUR_NAME.matcher(file).matches();
  }

  MemoryBudget budget() {
    return budget;
  }

  /** Reads the files that are new since the last call, one at a time, for their statistics. */
  TableData read(Entry.Stored table) {
    Known known = known(table.name());
    if (known != null && known.table.equals(table)) {
      return known.data;
    }
    Schema schema = table.shape().schema();
    List<String> files = table.files();
    List<Chunk> chunks = new ArrayList<>();
    Totals body = Totals.none(schema);
    if (known != null && hasGrown(known.table, table)) {
      chunks.addAll(known.data.chunks().subList(0, known.table.files().size() - 1));
      body = known.body;
    }
    Totals all = body;
    long bytes = (256 + 128L * schema.size()) * files.size();
    for (int i = chunks.size(); i < files.size(); i++) {
      Cancellation.checkpoint();
      Batch rows = rowsOf(files.get(i), schema);
      Totals totals = Totals.of(schema, rows);
      body = all;
      all = body.and(totals);
      // A small last file is kept whole, for the queries that still run when it is replaced.
      boolean replaceable = i == files.size() - 1 && StoredChunk.isSmall(rows);
      bytes += replaceable ? rows.sizeInBytes() : 0;
      chunks.add(
          replaceable
              ? MemoryTables.chunk(rows, totals.ranges())
              : new StoredChunk(folder.resolve(files.get(i)), rows, totals, memory));
    }
    TableData data = all.describe(chunks);
    remember(new Known(table, data, body, bytes + body.heapBytes()));
    return data;
  }

  private static boolean hasGrown(Entry.Stored before, Entry.Stored now) {
    int kept = before.files().size() - 1;
    return kept >= 0
        && kept < now.files().size()
        && before.shape().equals(now.shape())
        && before.files().subList(0, kept).equals(now.files().subList(0, kept));
  }

  private synchronized @Nullable Known known(String table) {
    return tables.get(Names.key(table));
  }

  private synchronized void remember(Known table) {
    long before = statisticsBytes();
    tables.put(Names.key(table.table.name()), table);
    long allowance = Math.max(MIN_STATISTICS_BYTES, budget.limit() / STATISTICS_SHARES);
    while (tables.size() > 1 && (tables.size() > MAX_TABLES || statisticsBytes() > allowance)) {
      tables.remove(tables.keySet().iterator().next());
    }
    budget.setAside(statisticsBytes() - before);
  }

  private long statisticsBytes() {
    return tables.values().stream().mapToLong(Known::bytes).sum();
  }

  Batch rowsOf(String file, Schema schema) {
    return StoredChunk.readAll(folder.resolve(file), schema.types());
  }

  /** Starts the files of one statement. */
  Writing startWriting(Schema schema) {
    return new Writing(schema);
  }

  /**
   * New files, which no table lists yet. Their names start with the id of a claim, by which they
   * are found if the process is killed.
   */
  final class Writing implements AutoCloseable {
    private final Schema schema;
    private final List<String> names = new ArrayList<>();
    private @Nullable Claim claim;

    private Writing(Schema schema) {
      this.schema = schema;
    }

    /** All files so far, with any whose writing failed. */
    List<String> names() {
      return List.copyOf(names);
    }

    /**
     * Returns the chunks for the new files if they are wanted, which costs a look at each value.
     */
    List<Chunk> write(Iterator<Batch> rows, Consumer<Batch> check, boolean wantsChunks) {
      List<Chunk> chunks = new ArrayList<>();
      Iterator<Batch> batches = Batches.coalesce(rows, schema.types(), ROWS_PER_FILE);
      while (batches.hasNext()) {
        Batch batch = Batches.withoutLargeDictionaries(batches.next());
        if (batch.rowCount() > 0) {
          check.accept(batch);
          Path file = folder.resolve(write(batch));
          if (wantsChunks) {
            chunks.add(new StoredChunk(file, batch, Totals.of(schema, batch), memory));
          }
        }
      }
      return chunks;
    }

    String write(Batch rows) {
      try {
        if (claim == null) {
          claim = Claim.in(Files.createDirectories(folder), CLAIM_KIND);
        }
        String name = new UUID(HexFormat.fromHexDigitsToLong(claim.id()), names.size()) + ".arrow";
        names.add(name);
        AtomicFile.writeInPlace(
            folder.resolve(name), out -> ArrowFile.write(schema, List.of(rows), out));
        return name;
      } catch (IOException e) {
        throw AtomicFile.failure(folder.toString(), e);
      }
    }

    @Override
    public void close() {
      if (claim != null) {
        claim.close();
      }
    }
  }

  /**
   * Before a change of the catalog, backdates the files that it lets go of. If the process is
   * killed before it deletes them, the next change then takes them for abandoned.
   */
  void markUnused(Set<String> before, Set<String> after) {
    for (String name : before) {
      if (!after.contains(name)) {
        boolean unused = folder.resolve(name).toFile().setLastModified(1000);
      }
    }
  }

  /**
   * After a change of the catalog, and under its lock, deletes the files that it let go of and
   * those of killed writers.
   */
  void deleteUnused(Set<String> before, Set<String> after) {
    Claim.sweep(
        folder,
        CLAIM_KIND,
        id -> delete(name -> !after.contains(name) && name.replace("-", "").startsWith(id)));
    long limit = Instant.now().minus(ABANDONED).toEpochMilli();
    delete(
        name ->
            !after.contains(name)
                && (before.contains(name) || folder.resolve(name).toFile().lastModified() < limit));
  }

  private void delete(Predicate<String> unwanted) {
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      if (isOurs(name) && unwanted.test(name)) {
        delete(name);
      }
    }
  }

  /** A file that stays costs only space, and a later change tries again. */
  void delete(String file) {
    boolean unused = folder.resolve(file).toFile().delete();
  }
}
