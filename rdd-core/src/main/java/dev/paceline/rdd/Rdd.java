package dev.paceline.rdd;

import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.JobOptions;
import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A lazy, immutable collection in partitions, any of which can be recomputed from its lineage. */
public class Rdd<T> {
  private final RddContext context;
  private final Node<T> node;
  private final @Nullable Partitioner partitioner;

  Rdd(RddContext context, Node<T> node, @Nullable Partitioner partitioner) {
    this.context = context;
    this.node = node;
    this.partitioner = partitioner;
  }

  public RddContext context() {
    return context;
  }

  /** For the engine's own modules; promises nothing. */
  public Node<T> lineage() {
    return node;
  }

  public Optional<Partitioner> partitioner() {
    return Optional.ofNullable(partitioner);
  }

  public int getNumPartitions() {
    return node.numPartitions();
  }

  public Rdd<T> setName(String name) {
    node.setName(name);
    return this;
  }

  public String toDebugString() {
    return Lineage.describe(node);
  }

  public Rdd<T> persist(StorageLevel level) {
    node.setStorage(level.storage);
    return this;
  }

  public StorageLevel getStorageLevel() {
    return StorageLevel.of(node.storage());
  }

  public Rdd<T> unpersist() {
    node.setStorage(null);
    context.backend().unpersist(node);
    return this;
  }

  public List<T> collect() {
    List<T> all = new ArrayList<>();
    context
        .backend()
        .submit(
            node,
            IntStream.range(0, node.numPartitions()).toArray(),
            (task, elements) -> Iterators.toList(elements),
            new JobOptions(node.label(), null, null, false, Cancellation.current()))
        .await()
        .forEach(all::addAll);
    return all;
  }
}
