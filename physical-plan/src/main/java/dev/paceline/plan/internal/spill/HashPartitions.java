package dev.paceline.plan.internal.spill;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.hash.RowHasher;
import dev.paceline.plan.internal.vector.Batches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Spills rows into parts by the hash of some columns, so that equal keys can be worked on one part
 * at a time. A part that is still too large is cut again by the next bits of the hash, unless all
 * its rows have the same hash. The rows of a part keep their order.
 */
public final class HashPartitions {
  private static final int BITS = 4;
  private static final int COUNT = 1 << BITS;

  private final List<Integer> keys;
  private final int level;
  private final Workspace.Claim buffers;
  private final SpilledRows[] parts = new SpilledRows[COUNT];

  /** For each part, the bits that are set in any of its hashes, and those that are set in all. */
  private final long[] inAny = new long[COUNT];

  private final long[] inAll = new long[COUNT];

  /** Whether rows can be cut by their hash, and by which of its bits. */
  public record Depth(int level, boolean hasOneKey) {
    /** For rows that were not cut yet. */
    public static Depth top(List<Integer> keys) {
      return new Depth(0, keys.isEmpty());
    }
  }

  /** The rows of some keys. */
  public record Part(SpilledRows rows, Depth depth) {}

  public HashPartitions(List<Integer> keys, Depth depth, Workspace workspace) {
    this.keys = keys;
    level = depth.level;
    buffers = workspace.newClaim();
    buffers.settle((long) COUNT * workspace.pageBytes() / 2);
    Arrays.setAll(parts, part -> new SpilledRows(workspace));
    Arrays.fill(inAll, -1);
  }

  public void add(Batch batch) {
    long[] hashes = RowHasher.hashes(batch, keys);
    int[] targets = new int[hashes.length];
    for (int row = 0; row < hashes.length; row++) {
      // An exchange has used the upper bits, and the lower ones are weak until those are folded in.
      long hash = hashes[row] ^ (hashes[row] >>> Integer.SIZE);
      int part = (int) (hash >>> (BITS * level)) & (COUNT - 1);
      targets[row] = part;
      inAny[part] |= hash;
      inAll[part] &= hash;
    }
    List<Batch> pieces = Batches.split(batch, targets, COUNT);
    for (int part = 0; part < COUNT; part++) {
      parts[part].add(pieces.get(part));
    }
  }

  /** All parts, some of which may be empty. Equal keys have the same place at the same depth. */
  public List<Part> finish() {
    List<Part> finished = new ArrayList<>();
    for (int part = 0; part < COUNT; part++) {
      parts[part].flush();
      finished.add(new Part(parts[part], new Depth(level + 1, inAny[part] == inAll[part])));
    }
    buffers.close();
    return finished;
  }
}
