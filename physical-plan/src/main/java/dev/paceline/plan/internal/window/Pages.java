package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The rows of one partition in the spill file, with a few numbers for each page by which any row or
 * group of peers is found. Rows and groups are numbered through the partition.
 */
final class Pages {
  /** A row's own page, and one for each end of a few frames. */
  static final int CACHED = 8;

  private final WindowOperator window;
  private final Workspace workspace;
  private final Workspace.Claim claim;
  private final List<Column> nullRow;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Batch> lastRows = new ArrayList<>();
  private final Map<Expression, Column> lastValues = new HashMap<>();
  private final Map<Integer, Loaded> cache = new LinkedHashMap<>();
  private int rowCount;
  private int groupCount;
  private int lastGroupStart;
  private long largestPage;

  /**
   * What is known of a page without reading it.
   *
   * @param firstGroup the group of its first row, which may have started on an earlier page
   * @param firstGroupEnd where that group ends if it does so within the page, or else -1
   */
  private record Entry(
      Workspace.Page page, int firstRow, int firstGroup, int firstGroupStart, int firstGroupEnd) {}

  /**
   * A page in memory.
   *
   * @param block whose partition and peers reach beyond it, to negative rows and past its size
   * @param groupStarts the first row in the page of each of its groups
   */
  record Loaded(Batch rows, Block block, IntColumn groupStarts) {}

  Pages(WindowOperator window, Workspace workspace) {
    this.window = window;
    this.workspace = workspace;
    claim = workspace.newClaim();
    nullRow = window.types().stream().map(type -> Columns.nulls(type, 1)).toList();
  }

  /** The least number below {@code count} for which a test holds, as it does for all after it. */
  static int firstWhere(int count, IntPredicate test) {
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Adds the next page, and returns it as a block that knows nothing of the others. */
  Block add(Batch batch) {
    Block block = window.blockOf(batch, workspace);
    int[] starts = groupStarts(block);
    if (entries.isEmpty() || !continuesGroup(batch)) {
      groupCount++;
      lastGroupStart = rowCount;
    }
    int firstRow = rowCount;
    rowCount = Capacity.checked((long) rowCount + batch.rowCount());
    entries.add(
        new Entry(
            workspace.write(List.of(batch)),
            firstRow,
            groupCount - 1,
            lastGroupStart,
            starts.length > 1 ? firstRow + starts[1] : -1));
    groupCount += starts.length - 1;
    lastGroupStart = starts.length > 1 ? firstRow + starts[starts.length - 1] : lastGroupStart;
    lastRows.add(keysOfLastRow(batch));
    largestPage =
        Math.max(
            largestPage, Batches.ownBytes(batch) + window.workBytesPerRow() * batch.rowCount());
    claim.settle(Math.min(entries.size(), CACHED) * largestPage);
    return block;
  }

  /** The same rows, at whose end the memory of the cache is given back. */
  RowSource closedAfter(RowSource rows) {
    return claim.closedAfter(rows);
  }

  int count() {
    return entries.size();
  }

  /** The first row of a page, or for the page after the last the number of rows. */
  int firstRow(int page) {
    return page == count() ? rowCount : entries.get(page).firstRow;
  }

  /** The page of a row, or for the end of the partition the page after the last. */
  int pageOf(int row) {
    return firstWhere(count(), page -> firstRow(page + 1) > row);
  }

  /** The same, for a row that is likely to be on the given page. */
  int pageOf(int row, int guess) {
    boolean hit = row >= firstRow(guess) && (guess == count() || row < firstRow(guess + 1));
    return hit ? guess : pageOf(row);
  }

  /** The group of each row of a page. */
  int[] groups(int page) {
    int[] peerStarts = get(page).block.peers().starts;
    int[] groups = new int[peerStarts.length];
    for (int row = 0, group = entries.get(page).firstGroup; row < groups.length; row++) {
      group += row > 0 && peerStarts[row] == row ? 1 : 0;
      groups[row] = group;
    }
    return groups;
  }

  /** The first row of a group. For one that does not exist, the nearer end of the partition. */
  int groupStart(long group) {
    if (group <= 0 || group >= groupCount) {
      return group <= 0 ? 0 : rowCount;
    }
    int page = firstWhere(count(), other -> entries.get(other).firstGroup > group) - 1;
    Entry entry = entries.get(page);
    return group == entry.firstGroup
        ? entry.firstGroupStart
        : entry.firstRow + get(page).groupStarts.values()[(int) group - entry.firstGroup];
  }

  /** The value of an expression over the sort keys for the last row of each page. */
  Column lastValues(Expression expression) {
    return lastValues.computeIfAbsent(
        expression, key -> Evaluator.evaluate(key, Batch.concat(window.types(), lastRows)));
  }

  /** Reads a page for a single pass, which would only push others out of the cache. */
  Batch read(int page) {
    workspace.checkCancelled();
    return entries.get(page).page.read();
  }

  Loaded get(int page) {
    Loaded loaded = cache.remove(page);
    if (loaded == null) {
      loaded = load(page);
    }
    if (cache.size() == CACHED) {
      cache.remove(cache.keySet().iterator().next());
    }
    cache.put(page, loaded);
    return loaded;
  }

  private Loaded load(int page) {
    Entry entry = entries.get(page);
    Batch rows = read(page);
    Block block = window.blockOf(rows, workspace);
    int[] starts = groupStarts(block);
    int size = rows.rowCount();
    int firstGroupEnd = starts.length > 1 ? starts[1] : size;
    int lastGroupEnd = endOfGroup(entry.firstGroup + starts.length - 1);
    Arrays.fill(block.partitions().starts, -entry.firstRow);
    Arrays.fill(block.partitions().ends, rowCount - entry.firstRow);
    Arrays.fill(block.peers().starts, 0, firstGroupEnd, entry.firstGroupStart - entry.firstRow);
    Arrays.fill(block.peers().ends, starts[starts.length - 1], size, lastGroupEnd - entry.firstRow);
    return new Loaded(rows, block, new IntColumn(starts, starts.length, null));
  }

  /** For a group that holds the last row of some page, so that no page need be read. */
  private int endOfGroup(int group) {
    int later = firstWhere(count(), page -> entries.get(page).firstGroup > group);
    Entry last = entries.get(later - 1);
    return last.firstGroup == group && last.firstGroupEnd >= 0
        ? last.firstGroupEnd
        : firstRow(later);
  }

  private Batch keysOfLastRow(Batch batch) {
    List<Column> columns = new ArrayList<>(nullRow);
    for (SortKey key : window.orderBy()) {
      columns.set(
          key.column(), batch.column(key.column()).slice(batch.rowCount() - 1, batch.rowCount()));
    }
    return Batches.withoutDictionariesOver(0, new Batch(columns, 1));
  }

  private boolean continuesGroup(Batch batch) {
    Batch before = lastRows.get(lastRows.size() - 1);
    return window.orderBy().stream()
        .map(SortKey::column)
        .allMatch(column -> Cells.areSame(before.column(column), 0, batch.column(column), 0));
  }

  private static int[] groupStarts(Block block) {
    int[] peerStarts = block.peers().starts;
    return IntStream.range(0, peerStarts.length).filter(row -> peerStarts[row] == row).toArray();
  }
}
