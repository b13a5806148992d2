package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.spill.HashPartitions;
import dev.paceline.plan.internal.spill.HeldRows;
import dev.paceline.plan.internal.spill.SpilledRows;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.internal.memory.HeapSize;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins one partition of each side within the budget.
 *
 * <p>If the build side does not fit, both sides are spilled by the hash of their keys and joined
 * part by part. Rows that no hash can separate, since they have one key or none, are built a block
 * at a time, and the probing rows are read again for each block.
 */
public final class PartitionJoin {
  private final JoinSpec spec;
  private final JoinBuild recipe;
  private final Workspace workspace;
  private final List<Integer> buildKeys;

  private PartitionJoin(JoinSpec spec, JoinBuild recipe, Workspace workspace) {
    this.spec = spec;
    this.recipe = recipe;
    this.workspace = workspace;
    buildKeys = recipe.keys().stream().map(JoinTable.Key::column).toList();
  }

  /** The join's rows. Its keys must not have {@link JoinSpec#unknownNulls}. */
  public static RowSource of(
      JoinSpec spec,
      JoinBuild recipe,
      Iterator<Batch> build,
      Iterator<Batch> probe,
      Workspace workspace) {
    PartitionJoin join = new PartitionJoin(spec, recipe, workspace);
    return RowSource.deferred(
        () -> join.join(build, probe, HashPartitions.Depth.top(join.buildKeys)));
  }

  private RowSource join(Iterator<Batch> build, Iterator<Batch> probe, HashPartitions.Depth depth) {
    Workspace.Claim claim = workspace.newClaim();
    HeldRows held = new HeldRows(claim, recipe.workBytesPerRow());
    if (held.addAll(build)) {
      return probe(held, claim, probe, EarlierBlocks.NONE);
    }
    if (depth.hasOneKey()) {
      return inBlocks(held, claim, build, SpilledRows.of(probe, workspace));
    }
    HashPartitions builds = new HashPartitions(buildKeys, depth, workspace);
    held.drain().forEachRemaining(builds::add);
    claim.close();
    build.forEachRemaining(builds::add);
    List<HashPartitions.Part> buildParts = builds.finish();
    HashPartitions probes = new HashPartitions(spec.probeKeys(), depth, workspace);
    probe.forEachRemaining(probes::add);
    Iterator<HashPartitions.Part> probeParts = probes.finish().iterator();
    return RowSource.ofEach(
        buildParts.iterator(),
        part -> join(part.rows().iterator(), probeParts.next().rows().iterator(), part.depth()));
  }

  /** The first block is held already. */
  private RowSource inBlocks(
      HeldRows held, Workspace.Claim claim, Iterator<Batch> build, SpilledRows probe) {
    EarlierBlocks earlier = new EarlierBlocks(probe.rowCount());
    Workspace.Claim flags = workspace.newClaim();
    flags.settle(earlier.sizeInBytes());
    Supplier<@Nullable RowSource> nextBlock =
        () -> {
          if (held.isEmpty()) {
            held.addAll(build);
          }
          earlier.startBlock(!build.hasNext());
          return held.isEmpty() ? null : probe(held, claim, probe.iterator(), earlier);
        };
    return flags.closedAfter(RowSource.concat(nextBlock));
  }

  private RowSource probe(
      HeldRows held, Workspace.Claim claim, Iterator<Batch> probe, EarlierBlocks earlier) {
    JoinTable table = recipe.table(held.takeAll(recipe.types()));
    claim.settle(HeapSize.of(table));
    RowSource probing = RowSource.of(probe);
    RowSource cancellable =
        () -> {
          workspace.checkCancelled();
          return probing.next();
        };
    return claim.closedAfter(spec.run(table, cancellable, earlier, workspace::checkCancelled));
  }
}
