package dev.paceline.rdd;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.file.ObjectFiles;
import dev.paceline.rdd.internal.file.PartFiles;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Saves the RDDs that asked for a checkpoint, and cuts their lineage. Thread-safe. */
final class Checkpoints {
  private final JobRunner jobs;
  private final Set<Node<?>> requested =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private final Map<Node<?>, String> saved = Collections.synchronizedMap(new WeakHashMap<>());
  private volatile @Nullable Path folder;

  Checkpoints(JobRunner jobs) {
    this.jobs = jobs;
  }

  /** Uses a new folder inside {@code parent}, which other contexts may share. */
  void setFolder(String parent) {
    folder = Path.of(parent).toAbsolutePath().resolve(UUID.randomUUID().toString());
  }

  void request(Node<?> node) {
    if (folder == null) {
      throw new IllegalStateException(
          "There is no checkpoint folder. Call setCheckpointDir on the context first.");
    }
    if (!saved.containsKey(node)) {
      requested.add(node);
    }
  }

  Optional<String> folderOf(Node<?> node) {
    return Optional.ofNullable(saved.get(node));
  }

  /** Saves whatever in the lineage of {@code root} has asked for it, parents first. */
  void saveRequested(Node<?> root) {
    if (!requested.isEmpty()) {
      for (Node<?> node : Lineage.parentsFirst(root, any -> true)) {
        if (requested.remove(node)) {
          save(node);
        }
      }
    }
  }

  private <T> void save(Node<T> node) {
    String path = requireNonNull(folder).resolve("rdd-" + node.id()).toString();
    int[] partitions = IntStream.range(0, node.numPartitions()).toArray();
    Origin origin = new Origin("checkpoint", node.origin().callSite());
    try {
      PartFiles.<T>save(
          path,
          ObjectFiles::write,
          action -> jobs.run(node, partitions, origin, Backend.Action.uncounted(action)));
    } catch (RuntimeException e) {
      requested.add(node);
      throw e;
    }
    node.truncateTo(new Step.Read<>(new ObjectFiles<T>(path, 1, false)));
    saved.put(node, path);
  }
}
