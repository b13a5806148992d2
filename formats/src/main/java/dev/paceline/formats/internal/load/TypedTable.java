package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnCache;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.csv.ChunkLimits;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.source.FormatErrors;
import dev.paceline.formats.internal.source.Formats;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.formats.internal.typed.ColumnarFormat;
import dev.paceline.formats.internal.typed.FormatOptions;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table of files that carry their own types. Files of columns are read where they are; files of
 * rows are read once, into the column cache. When two queries need the same files, one reads them
 * and the other waits.
 */
final class TypedTable implements OpenTable {
  /** The reading of one file's layout or rows, as work that can travel to a task. */
  private record FileJob(SourceFile file, ChunkStore store) implements Serializable {}

  /** The options that are about the table, whatever its format. */
  private static final List<String> TABLE_OPTIONS =
      List.of("types", "match_by", "union_by_name", "filename", "hive_partitioning");

  private static final String ALL_VARCHAR = "all_varchar";
  private static final int BYTES_PER_CHUNK_COLUMN = 256;

  private final RddContext context;
  private final String location;
  private final TableFormat format;
  private final CsvOptions tableOptions;
  private final RowFile.Reading reading;
  private final ColumnMemory.Area memory;
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<TableFile, TypedFile> known = new HashMap<>();
  private List<TableFile> listing = List.of();
  private @Nullable Snapshot snapshot;
  private volatile List<TypedFile> loaded = List.of();

  TypedTable(
      RddContext context,
      TableDefinition definition,
      TableFormat format,
      Map<String, String> options,
      ColumnMemory.Area memory) {
    this.context = context;
    this.location = definition.label();
    this.format = format;
    this.memory = memory;
    FormatOptions.check(
        "The format " + format.name(),
        options.keySet(),
        Stream.concat(format.readOptions().stream(), TABLE_OPTIONS.stream()).toList());
    SortedMap<String, String> own = new TreeMap<>(options);
    own.keySet().retainAll(format.readOptions());
    Map<String, String> shared = new HashMap<>(options);
    shared.keySet().removeAll(own.keySet());
    tableOptions = CsvOptions.of(shared, definition.columns());
    // Declared types replace detection, which could only respell or round the values first.
    if (!definition.columns().isEmpty() && format.readOptions().contains(ALL_VARCHAR)) {
      own.putIfAbsent(ALL_VARCHAR, "true");
    }
    reading = RowFile.Reading.of(format, own);
  }

  @Override
  public String formatName() {
    return format.name();
  }

  @Override
  public Snapshot load(List<TableFile> files, LoadSettings settings) {
    Waits.forLock(lock, location);
    try {
      if (snapshot == null || !listing.equals(files)) {
        snapshot = null;
        snapshot = snapshotOf(columns(files, settings));
        listing = files;
      }
      return snapshot;
    } finally {
      lock.unlock();
    }
  }

  /** Types come from every row of a file of rows, so unlike with CSV there is no forecast. */
  @Override
  public Schema peek(List<TableFile> files, LoadSettings settings) {
    Waits.forLock(lock, location);
    try {
      return columns(files, settings).schema();
    } finally {
      lock.unlock();
    }
  }

  private TypedColumns columns(List<TableFile> files, LoadSettings settings) {
    known.keySet().retainAll(new HashSet<>(files));
    List<TableFile> missing = files.stream().filter(file -> !known.containsKey(file)).toList();
    missing.forEach(file -> Waits.forNextTick(file, location));
    if (format instanceof ColumnarFormat) {
      describe(missing);
    } else {
      parse(missing, settings);
    }
    return TypedColumns.of(
        location,
        files.stream().map(file -> requireNonNull(known.get(file))).toList(),
        PathColumns.of(files, tableOptions),
        tableOptions);
  }

  private void describe(List<TableFile> files) {
    RowFile.Reading how = reading;
    Iterator<ColumnarFile> layouts =
        new Tasks<SourceFile>(context, "open", location, SourceFile::hosts)
            .map(
                files.stream().map(TableFile::source).toList(),
                file -> {
                  ColumnarFormat columnar = (ColumnarFormat) Formats.named(how.format());
                  return FormatErrors.reading(
                      file,
                      columnar,
                      () -> columnar.describe(file.asDataFile(ReadProgress.NONE), how.options()));
                })
            .iterator();
    ChunkStore store = new ChunkStore(memory, null, new AtomicLong());
    files.forEach(
        file -> known.put(file, ColumnarFiles.of(file, format.name(), layouts.next(), store)));
  }

  private void parse(List<TableFile> files, LoadSettings settings) {
    Optional<ColumnCache> cache = settings.cache().filter(ColumnCache::prepare);
    AtomicLong room = new AtomicLong(cache.map(ColumnCache::maxBytes).orElse(0L));
    Map<TableFile, FileJob> jobs = new LinkedHashMap<>();
    for (TableFile file : files) {
      ChunkStore store =
          new ChunkStore(memory, cache.map(it -> it.entry(file.uri(), reading)).orElse(null), room);
      store
          .description(RowFile.class)
          .filter(
              rows ->
                  rows.reading().equals(reading)
                      && rows.source().uri().equals(file.uri())
                      && rows.source().stamp().equals(file.stamp()))
          .ifPresentOrElse(
              rows -> known.put(file, rows.asPartOfTable(file, store)),
              () -> jobs.put(file, new FileJob(file.source(), store)));
    }
    if (jobs.isEmpty()) {
      return;
    }
    RowFile.Reading how = reading;
    long chunkBytes =
        ChunkLimits.within(Primitives.memoryBudget(context).limit(), context.defaultParallelism())
            .bytes();
    try (Progress progress = new Progress(settings.listener(), location)) {
      progress.expect(jobs.keySet().stream().mapToLong(file -> file.stamp().size()).sum());
      ReadProgress heard = new ReadProgress(progress::add);
      Iterator<RowFile> parsed =
          new Tasks<FileJob>(context, "parse", location, job -> job.file().hosts())
              .map(
                  List.copyOf(jobs.values()),
                  job -> RowFile.parse(how, job.file(), job.store(), chunkBytes, heard))
              .iterator();
      jobs.forEach((file, job) -> known.put(file, parsed.next().asPartOfTable(file, job.store())));
    } finally {
      cache.ifPresent(ColumnCache::trim);
    }
  }

  private Snapshot snapshotOf(TypedColumns columns) {
    loaded = columns.files();
    memory.retain(
        loaded.stream()
            .flatMap(file -> file.chunks().stream())
            .map(StoredChunk::name)
            .collect(Collectors.toSet()));
    TableData data = new TypedAssembler(context, location, format, columns).assemble();
    for (int column = 0; column < tableOptions.columns().size(); column++) {
      if (!tableOptions.columns().get(column).nullable() && hasNull(data, column)) {
        throw new QueryException(
            ErrorCode.CONSTRAINT_VIOLATION,
            "%s has nulls in column \"%s\", but it is declared NOT NULL."
                .formatted(location, data.schema().field(column).name()));
      }
    }
    Stream<String> ofFiles =
        loaded.stream()
            .flatMap(
                file -> file.warnings().stream().map(text -> file.file().name() + ": " + text));
    return new Snapshot(
        data,
        Stream.of(ofFiles, columns.warnings().stream())
            .flatMap(ofKind -> TableWarnings.capped(location, ofKind))
            .toList(),
        Map.of(FormatChoice.FORMAT, format.name()),
        Snapshots.rejected(List.of()));
  }

  /** A count above zero may be only an estimate. */
  private static boolean hasNull(TableData data, int column) {
    return data.statistics().get(column).nullCount() > 0
        && data.chunks().stream()
            .anyMatch(chunk -> chunk.read(List.of(column)).column(0).nullCount() > 0);
  }

  @Override
  public Optional<TableUsage> usage() {
    List<TypedFile> files = loaded;
    return OpenTable.usageOf(location, memory, files, TypedFile::store, TypedFile::chunks);
  }

  @Override
  public long heapBytes() {
    return loaded.stream()
        .mapToLong(
            file ->
                (long) BYTES_PER_CHUNK_COLUMN * (file.chunks().size() + 8) * file.schema().size())
        .sum();
  }

  @Override
  public void release() {
    memory.retain(Set.of());
  }
}
