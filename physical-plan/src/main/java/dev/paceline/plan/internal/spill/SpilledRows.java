package dev.paceline.plan.internal.spill;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.vector.Batches;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Rows in an operator's spill file, in the order of their coming. They can be read many times. */
public final class SpilledRows implements Iterable<Batch> {
  /** Only a row that is about as large by itself makes such a page. */
  private static final int HUGE_PAGE_BYTES = 4 << 20;

  private final Workspace workspace;
  private final int pageBytes;
  private final List<Workspace.Page> pages = new ArrayList<>();
  private final List<Batch> unwritten = new ArrayList<>();
  private long unwrittenBytes;
  private long rowCount;

  public SpilledRows(Workspace workspace) {
    this.workspace = workspace;
    pageBytes = workspace.pageBytes();
  }

  /** Writes all of the batches. */
  public static SpilledRows of(Iterator<Batch> batches, Workspace workspace) {
    SpilledRows rows = new SpilledRows(workspace);
    batches.forEachRemaining(rows::add);
    rows.flush();
    return rows;
  }

  /** Small batches wait until they fill a page, and large ones are cut into several. */
  public void add(Batch batch) {
    long count = batch.rowCount();
    rowCount += count;
    long slices = Math.min(count, 1 + Batches.ownBytes(batch) / pageBytes);
    for (long i = 0; i < slices; i++) {
      Batch slice =
          Batches.withoutLargeDictionaries(
              batch.slice((int) (count * i / slices), (int) (count * (i + 1) / slices)));
      unwritten.add(slice);
      unwrittenBytes += Batches.ownBytes(slice) + BatchMeter.objectBytes(slice);
      if (2 * unwrittenBytes >= pageBytes) {
        flush();
      }
    }
  }

  public long rowCount() {
    return rowCount;
  }

  /** Writes the rows that wait for more. */
  public void flush() {
    if (!unwritten.isEmpty()) {
      try (Workspace.Claim encoding = workspace.newClaim()) {
        if (unwrittenBytes > HUGE_PAGE_BYTES) {
          encoding.require(2 * unwrittenBytes, "one row");
        }
        pages.add(workspace.write(unwritten));
      }
      unwritten.clear();
      unwrittenBytes = 0;
    }
  }

  /** Reads the rows that were added before the last flush, a page at a time. */
  @Override
  public Iterator<Batch> iterator() {
    Iterator<Workspace.Page> unread = pages.iterator();
    return Batches.until(
        () -> {
          workspace.checkCancelled();
          return unread.hasNext() ? unread.next().read() : null;
        });
  }
}
