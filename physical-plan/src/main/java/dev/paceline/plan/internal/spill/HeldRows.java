package dev.paceline.plan.internal.spill;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.rdd.internal.lineage.Iterators;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** Rows that an operator collects in memory, with room claimed to join them and work on them. */
public final class HeldRows {
  private final Workspace.Claim claim;
  private final long workBytesPerRow;
  private final Deque<Batch> batches = new ArrayDeque<>();
  private BatchMeter meter = new BatchMeter();
  private long peakBytes;

  /** For an operator that needs so many bytes for each row beside its values. */
  public HeldRows(Workspace.Claim claim, long workBytesPerRow) {
    this.claim = claim;
    this.workBytesPerRow = workBytesPerRow;
  }

  /** What a batch of the given size adds to the peak, when its values are there twice. */
  public static long peakBytes(long bytes, int rows, long workBytesPerRow) {
    return 2 * bytes + rows * workBytesPerRow;
  }

  /** Holds the batch in any case, and returns whether memory allows that. */
  public boolean add(Batch batch) {
    batches.add(batch);
    peakBytes += peakBytes(meter.add(batch), batch.rowCount(), workBytesPerRow);
    return claim.tryResize(peakBytes);
  }

  /** Adds batches until memory is short, and returns whether all of them fit. */
  public boolean addAll(Iterator<Batch> input) {
    while (input.hasNext()) {
      if (!add(input.next())) {
        return false;
      }
    }
    return true;
  }

  public boolean isEmpty() {
    return batches.isEmpty();
  }

  /** Hands all rows over as one batch. The claim stays as it is, for the work on them. */
  public Batch takeAll(List<DataType> types) {
    return Batch.concat(types, Iterators.toList(drain()));
  }

  /** Hands the batches over, each being let go as it is read. The claim stays as it is. */
  public Iterator<Batch> drain() {
    meter = new BatchMeter();
    peakBytes = 0;
    return Batches.until(batches::poll);
  }
}
