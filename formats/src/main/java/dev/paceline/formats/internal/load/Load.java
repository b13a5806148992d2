package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnCache;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.csv.CsvFile;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.text.Spelling;
import dev.paceline.rdd.RddContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** One bringing up to date of a table's parsed files, from the column cache or from their text. */
final class Load implements AutoCloseable {

  private final CsvOptions options;
  private final Map<String, ParsedFile> known;
  private final ColumnMemory.Area memory;
  private final Optional<ColumnCache> cache;
  private final AtomicLong room;
  private final Progress progress;
  private final ParseJobs jobs;
  private final String location;
  private boolean parsedAny;

  /** The load adds to the {@code known} files as it goes. */
  Load(
      RddContext context,
      String location,
      CsvOptions options,
      LoadSettings settings,
      Map<String, ParsedFile> known,
      ColumnMemory.Area memory) {
    this.location = location;
    this.options = options;
    this.known = known;
    this.memory = memory;
    cache = settings.cache().filter(ColumnCache::prepare);
    room = new AtomicLong(cache.map(ColumnCache::maxBytes).orElse(0L));
    progress = new Progress(settings.listener(), location);
    jobs = new ParseJobs(context, location, new ReadProgress(progress::add));
  }

  /** Takes what it can from the column cache, and returns the files that are left to parse. */
  List<TableFile> recall(List<TableFile> files) {
    List<TableFile> missing = new ArrayList<>();
    for (TableFile file : files) {
      ParsedFile parsed = known.get(file.uri());
      if (parsed != null && isCurrent(parsed.csv(), file)) {
        continue;
      }
      known.remove(file.uri());
      SourceFile source = file.source();
      ChunkStore store = storeOf(source);
      store
          .description(CsvFile.class)
          .filter(csv -> csv.source().uri().equals(source.uri()) && isCurrent(csv, file))
          .ifPresentOrElse(
              csv -> known.put(file.uri(), new ParsedFile(file, csv, store)),
              () -> missing.add(file));
    }
    return missing;
  }

  /**
   * Returns the files' columns, once every file holds its values as the whole table spells them.
   */
  TableColumns complete(List<TableFile> files) {

    List<FileTask> ordered = new ArrayList<>();
    for (TableFile file : recall(files)) {
      Waits.forNextTick(file, location);
      SourceFile source = file.source();
      ordered.add(new FileTask(source, options, storeOf(source), null, Map.of()));
    }
    while (true) {
      run(ordered, files);
      List<ParsedFile> parsed =
          files.stream().map(file -> requireNonNull(known.get(file.uri()))).toList();
      TableColumns columns = TableColumns.of(parsed, options);
      ordered = rescans(columns);
      if (ordered.isEmpty()) {
        return columns;
      }
    }
  }

  private List<FileTask> rescans(TableColumns columns) {
    List<FileTask> tasks = new ArrayList<>();
    for (int index = 0; index < columns.files().size(); index++) {
      ParsedFile file = columns.files().get(index);
      Map<Integer, Spelling> spellings = columns.misspelledIn(index);
      if (!spellings.isEmpty()) {
        SourceFile source = file.file().source();
        tasks.add(new FileTask(source, options, storeOf(source), file.csv(), spellings));
      }
    }
    return tasks;
  }

  private void run(List<FileTask> tasks, List<TableFile> files) {
    if (tasks.isEmpty()) {
      return;
    }
    parsedAny = true;
    Map<String, TableFile> byUri = new HashMap<>();
    files.forEach(file -> byUri.put(file.source().uri(), file));
    progress.expect(tasks.stream().mapToLong(task -> task.file().stamp().size()).sum());
    jobs.run(
        tasks,
        (task, csv) -> {
          TableFile file = requireNonNull(byUri.get(task.file().uri()));
          known.put(file.uri(), new ParsedFile(file, csv, task.store()));
        });
  }

  private boolean isCurrent(CsvFile csv, TableFile file) {
    return csv.source().stamp().equals(file.stamp()) && csv.plan().options().equals(options);
  }

  private ChunkStore storeOf(SourceFile file) {
    return new ChunkStore(
        memory, cache.map(it -> it.entry(file.uri(), options)).orElse(null), room);
  }

  @Override
  public void close() {
    progress.close();
    if (parsedAny) {
      cache.ifPresent(ColumnCache::trim);
    }
  }
}
