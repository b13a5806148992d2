package dev.paceline.plan.internal.spill;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.vector.RowSource;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Collects rows, and gives them back in pieces that each have all the rows of their keys. A piece
 * fits in memory, unless it has only one key. Rows that all fit are one piece, and touch no file.
 */
public final class KeyedPieces {
  private final List<Integer> keys;
  private final long workBytesPerRow;
  private final HashPartitions.Depth depth;
  private final Workspace workspace;
  private final Workspace.Claim claim;
  private final HeldRows held;
  private @Nullable HashPartitions spilled;

  /** For one or more keys, and work that takes so many bytes for each row beside its values. */
  public KeyedPieces(List<Integer> keys, long workBytesPerRow, Workspace workspace) {
    this(keys, workBytesPerRow, HashPartitions.Depth.top(keys), workspace);
  }

  private KeyedPieces(
      List<Integer> keys, long workBytesPerRow, HashPartitions.Depth depth, Workspace workspace) {
    this.keys = keys;
    this.workBytesPerRow = workBytesPerRow;
    this.depth = depth;
    this.workspace = workspace;
    claim = workspace.newClaim();
    held = new HeldRows(claim, workBytesPerRow);
  }

  public void add(Batch batch) {
    if (spilled != null) {
      spilled.add(batch);
    } else if (!held.add(batch)) {
      spilled = new HashPartitions(keys, depth, workspace);
      held.drain().forEachRemaining(spilled::add);
      claim.close();
    }
  }

  public boolean hasSpilled() {
    return spilled != null;
  }

  /** What the work gives for each piece in turn. The work claims its own memory. */
  public RowSource finish(UnaryOperator<RowSource> work) {
    if (spilled == null) {
      boolean empty = held.isEmpty();
      claim.close();
      return empty ? RowSource.EMPTY : work.apply(RowSource.of(held.drain()));
    }
    return RowSource.ofEach(spilled.finish().iterator(), part -> finish(part, work));
  }

  private RowSource finish(HashPartitions.Part part, UnaryOperator<RowSource> work) {
    if (part.depth().hasOneKey()) {
      return work.apply(RowSource.of(part.rows().iterator()));
    }
    KeyedPieces finer = new KeyedPieces(keys, workBytesPerRow, part.depth(), workspace);
    part.rows().forEach(finer::add);
    return finer.finish(work);
  }
}
