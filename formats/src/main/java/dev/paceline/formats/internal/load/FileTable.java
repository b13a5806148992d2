package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.csv.CsvReader;
import dev.paceline.formats.internal.load.PathColumns.PathColumn;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.rdd.RddContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table of CSV files, or of sheets. When two queries need the same files parsed, one parses them
 * and the other waits.
 */
final class FileTable implements OpenTable {
  /** A listing of the files, with what their paths say. */
  private record Listing(
      List<TableFile> files, List<PathColumn> pathColumns, CsvOptions fileOptions) {}

  /** A peek parses this much in full, and of larger tables the start of a few files. */
  private static final long PEEK_BYTES = 16 << 20;

  private static final int PEEK_FILES = 8;

  /** Its paths, dialect and options. */
  private static final int BYTES_PER_FILE = 4096;

  private final RddContext context;
  private final String location;
  private final String formatName;
  private final CsvOptions options;
  private final ColumnMemory.Area memory;
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<String, ParsedFile> known = new HashMap<>();
  private @Nullable Listing listing;
  private volatile long heapBytes;

  /** Of the listing, once it has been loaded. */
  private @Nullable Snapshot snapshot;

  FileTable(
      RddContext context,
      TableDefinition definition,
      FormatChoice choice,
      ColumnMemory.Area memory) {
    this.formatName = choice.name();
    this.context = context;
    this.location = definition.label();
    this.options = CsvOptions.of(choice.options(), definition.columns());
    this.memory = memory;
  }

  @Override
  public String formatName() {
    return formatName;
  }

  @Override
  public Snapshot load(List<TableFile> files, LoadSettings settings) {
    Waits.forLock(lock, location);
    try {
      Listing current = list(files);
      if (snapshot == null) {
        snapshot = snapshotOf(current, settings);
      }
      return snapshot;
    } finally {
      lock.unlock();
    }
  }

  /** Does not wait for a load that is under way. */
  @Override
  public Schema peek(List<TableFile> files, LoadSettings settings) {
    if (lock.tryLock()) {
      try {
        Listing current = list(files);
        try (Load load = newLoad(current, settings)) {
          if (load.recall(current.files).stream().mapToLong(file -> file.stamp().size()).sum()
              <= PEEK_BYTES) {
            return load(files, settings).data().schema();
          }
        }
      } finally {
        lock.unlock();
      }
    }
    Listing fresh = newListing(files);
    int[] spread =
        IntStream.range(0, PEEK_FILES)
            .map(i -> (int) ((fresh.files.size() - 1L) * i / (PEEK_FILES - 1)))
            .distinct()
            .toArray();
    List<ParsedFile> heads =
        Arrays.stream(spread)
            .mapToObj(fresh.files::get)
            .map(
                file ->
                    new ParsedFile(
                        file,
                        CsvReader.readStart(file.source(), fresh.fileOptions),
                        ChunkStore.NONE))
            .toList();
    return new TableAssembler(
            TableColumns.of(heads, fresh.fileOptions), fresh.pathColumns, options.columns())
        .schema();
  }

  @Override
  public Optional<TableUsage> usage() {
    if (!lock.tryLock()) {
      return Optional.empty();
    }
    List<ParsedFile> files;
    try {
      files = List.copyOf(known.values());
    } finally {
      lock.unlock();
    }
    return OpenTable.usageOf(
        location, memory, files, ParsedFile::store, file -> file.csv().scan().chunks());
  }

  @Override
  public long heapBytes() {
    return heapBytes;
  }

  @Override
  public void release() {
    memory.retain(Set.of());
  }

  private Listing list(List<TableFile> files) {
    if (listing == null || !listing.files.equals(files)) {
      listing = newListing(files);
      snapshot = null;
      known.keySet().retainAll(files.stream().map(TableFile::uri).collect(Collectors.toSet()));
    }
    return listing;
  }

  private Listing newListing(List<TableFile> files) {
    List<PathColumn> pathColumns = PathColumns.of(files, options);
    List<Field> inFiles =
        options.columns().stream()
            .filter(
                field ->
                    pathColumns.stream()
                        .noneMatch(key -> key.name().equalsIgnoreCase(field.name())))
            .toList();
    if (inFiles.isEmpty() && !options.columns().isEmpty()) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "The columns declared for "
              + location
              + " all come from paths. Declare one that is in the files.");
    }
    return new Listing(files, pathColumns, options.withColumns(inFiles));
  }

  private Snapshot snapshotOf(Listing current, LoadSettings settings) {
    try (Load load = newLoad(current, settings)) {
      return Snapshots.of(location, load.complete(current.files), current.pathColumns, options);
    } finally {
      heapBytes =
          known.values().stream()
              .mapToLong(file -> BYTES_PER_FILE + file.csv().scan().heapBytes())
              .sum();
      memory.retain(
          known.values().stream()
              .flatMap(file -> file.csv().scan().chunks().stream())
              .map(StoredChunk::name)
              .collect(Collectors.toSet()));
    }
  }

  private Load newLoad(Listing current, LoadSettings settings) {
    return new Load(context, location, current.fileOptions, settings, known, memory);
  }
}
