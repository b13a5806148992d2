package dev.paceline.formats.internal.csv;

import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.source.Content;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.text.ArrayPool;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a file, whole or in splits.
 *
 * <p>A split cannot know where its first row starts, as a line break may be inside quotes. It
 * guesses, and the guess is checked against where the split before it ended; only a split that
 * guessed wrong is scanned again.
 */
public final class ScanJob implements Serializable {
  private final ScanPlan plan;
  private final ChunkLimits limits;
  private final ChunkStore store;
  private final ReadProgress progress;
  private final long patience;

  /** Null in another process. */
  private final transient @Nullable ArrayPool pool = new ArrayPool();

  /**
   * Makes a job.
   *
   * @param patience up to this offset, the job stops as soon as its guess at a column's spelling
   *     proves wrong; beyond it, it goes on to gather all evidence for the next pass
   */
  ScanJob(
      ScanPlan plan, ChunkLimits limits, ChunkStore store, ReadProgress progress, long patience) {
    this.plan = plan;
    this.limits = limits;
    this.store = store;
    this.progress = progress;
    this.patience = patience;
  }

  /** Scans the whole file on this thread. */
  Scan scanWhole() {
    return start()
        .and(scan(new Split(plan.layout().dataStart(), Long.MAX_VALUE, true)), plan.columns());
  }

  /** Scans the file in splits, each about a chunk long. */
  Scan scanInSplits(SplitRunner runner) {
    long first = plan.layout().dataStart();
    // The last split must hold all that could be a footer.
    long length = plan.file().stamp().size() - plan.footers().reach() - first;
    long size =
        Math.max(1, (long) limits.rowsOf(plan.layout()) * plan.layout().bytesPerRow() * 2 / 3);
    size = Math.max(size, limits.bytes() / 64);
    long count = Math.max(1, (length + size / 2) / size);
    return scanInSplits(
        runner, LongStream.range(1, count).map(i -> first + length / count * i).boxed().toList());
  }

  Scan scanInSplits(SplitRunner runner, List<Long> cuts) {
    List<Split> splits = new ArrayList<>();
    long from = plan.layout().dataStart();
    for (long cut : cuts) {
      splits.add(new Split(from, cut, splits.isEmpty()));
      from = cut;
    }
    splits.add(new Split(from, Long.MAX_VALUE, splits.isEmpty()));
    Joiner joiner = new Joiner(runner, splits.iterator());
    runner.run(this, splits, joiner);
    return joiner.joined;
  }

  /** Adds up the scans of splits, and mends those that started in the wrong place. */
  private final class Joiner implements Predicate<Scan> {
    private final SplitRunner runner;
    private final Iterator<Split> splits;
    private Scan joined = start();

    Joiner(SplitRunner runner, Iterator<Split> splits) {
      this.runner = runner;
      this.splits = splits;
    }

    @Override
    public boolean test(Scan scan) {
      Split split = splits.next();
      if (scan.start() == joined.end()) {
        add(scan);
      } else if (joined.end() < split.before()) {
        runner.run(ScanJob.this, List.of(new Split(joined.end(), split.before(), true)), this::add);
      }
      return !isOver(joined);
    }

    private boolean add(Scan scan) {
      joined = joined.and(scan, plan.columns()).within(limits.bytes());
      return true;
    }
  }

  /** The hosts that store the middle of a split. */
  public List<String> hosts(Split split) {
    return plan.file().hosts((split.from() + Math.min(split.before(), plan.likelyEnd())) / 2);
  }

  /** Scans one split. A fault is part of the result, since the split may have started wrong. */
  public Scan scan(Split split) {
    Content content = plan.layout().content();
    long offset = split.aligned() ? split.from() : split.from() - 1;
    int capacity =
        (int) Math.max(1, Math.min(Window.USUAL_CAPACITY, plan.likelyEnd() - offset + 1));
    try (InputStream stream = content.open(offset, progress)) {
      Scanner scanner =
          new Scanner(
              plan,
              stream,
              offset,
              plan.footers(),
              capacity,
              pool == null ? new ArrayPool() : pool);
      if (!split.aligned()) {
        scanner.seekRow();
      }
      Scan scan = scanner.scan(split.before(), limits, store);
      while (scan.end() < split.before() && !isOver(scan)) {
        scan =
            scan.and(scanner.scan(split.before(), limits, store), plan.columns())
                .within(limits.bytes());
      }
      return scan;
    } catch (IOException e) {
      throw content.failure(e);
    }
  }

  private Scan start() {
    Layout layout = plan.layout();
    Incidents.Tally invalid =
        new Incidents.Tally(layout.invalidHeaderBytes(), layout.skippedLines() + 1);
    Incidents ofHeader =
        new Incidents(List.of(), 0, Incidents.Tally.NONE, invalid, 0, Incidents.Tally.NONE);
    return Scan.upTo(layout.dataStart(), layout.linesBefore(), plan.columns(), ofHeader);
  }

  /** What is true of a part of a file is true of the parts up to it, so a split may stop too. */
  private boolean isOver(Scan scan) {
    return scan.footer() != null
        || (scan.incidents().faultCount() > 0 && !plan.options().skipsBadRows())
        || (scan.end() < patience && !scan.isConsistent());
  }
}
