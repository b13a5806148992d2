package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.formats.internal.csv.ChunkLimits;
import dev.paceline.formats.internal.csv.CsvFile;
import dev.paceline.formats.internal.csv.CsvReader;
import dev.paceline.formats.internal.csv.Scan;
import dev.paceline.formats.internal.csv.ScanJob;
import dev.paceline.formats.internal.csv.Split;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Runs the parsing of files as RDD jobs: a large file with a task for each split, the others whole,
 * several to a task.
 */
final class ParseJobs {
  private static final long MIN_SPLIT_FILE_BYTES = 2 << 20;
  private static final long MAX_GROUP_BYTES = 8 << 20;
  private static final int MAX_GROUP_FILES = 64;
  private static final int BUFFERED_RESULTS = 2 * MAX_GROUP_FILES;

  private final RddContext context;
  private final String location;
  private final ChunkLimits limits;
  private final ReadProgress progress;

  ParseJobs(RddContext context, String location, ReadProgress progress) {
    this.context = context;
    this.location = location;
    this.progress = progress;
    limits =
        ChunkLimits.within(Primitives.memoryBudget(context).limit(), context.defaultParallelism());
  }

  /** Passes on each result as it comes, so that what was parsed before a failure is not lost. */
  void run(List<FileTask> tasks, BiConsumer<FileTask, CsvFile> results) {
    long total = tasks.stream().mapToLong(ParseJobs::size).sum();
    // Text takes up to four times its size as collected values, and packed text far more.
    long buffers = Math.min(limits.bytesPerTask() * context.defaultParallelism(), 16 * total);
    MemoryBudget budget = Primitives.memoryBudget(context);
    budget.overdraw(buffers);
    try {
      run(tasks, total, results);
    } finally {
      budget.release(buffers);
    }
  }

  private void run(List<FileTask> tasks, long total, BiConsumer<FileTask, CsvFile> results) {
    long share = total / (4L * context.defaultParallelism());
    Map<Boolean, List<FileTask>> bySplitting =
        tasks.stream()
            .collect(
                Collectors.partitioningBy(
                    task ->
                        size(task) > Math.max(MIN_SPLIT_FILE_BYTES, share)
                            && CsvReader.canSplit(task.file(), task.options())));
    runWhole(requireNonNull(bySplitting.get(false)), share, results);
    for (FileTask task : requireNonNull(bySplitting.get(true))) {
      results.accept(task, task.run(limits, progress, this::runSplits).get());
    }
  }

  private void runWhole(List<FileTask> tasks, long share, BiConsumer<FileTask, CsvFile> results) {
    ChunkLimits chunkLimits = limits;
    ReadProgress readProgress = progress;
    Iterator<FileTask> inOrder = tasks.iterator();
    new Tasks<FileTask>(context, "parse", location, task -> task.file().hosts())
        .stream(
            group(tasks, Math.min(MAX_GROUP_BYTES, share)),
            file -> file.run(chunkLimits, readProgress, null),
            BUFFERED_RESULTS,
            outcome -> {
              results.accept(inOrder.next(), outcome.get());
              return true;
            });
  }

  private void runSplits(ScanJob job, List<Split> splits, Predicate<Scan> wantsMore) {
    // Leaving at the last split would cancel a job that has done all of its work.
    AtomicInteger left = new AtomicInteger(splits.size());
    new Tasks<Split>(context, "parse", location, job::hosts)
        .stream(
            splits.stream().map(List::of).toList(),
            job::scan,
            BUFFERED_RESULTS,
            scan -> {
              boolean isLast = left.decrementAndGet() == 0;
              return wantsMore.test(scan) || isLast;
            });
  }

  private static List<List<FileTask>> group(List<FileTask> tasks, long groupBytes) {
    List<List<FileTask>> groups = new ArrayList<>();
    int from = 0;
    long bytes = 0;
    for (int to = 1; to <= tasks.size(); to++) {
      bytes += size(tasks.get(to - 1));
      if (bytes >= groupBytes || to - from == MAX_GROUP_FILES || to == tasks.size()) {
        groups.add(tasks.subList(from, to));
        from = to;
        bytes = 0;
      }
    }
    return groups;
  }

  private static long size(FileTask task) {
    return task.file().stamp().size();
  }
}
