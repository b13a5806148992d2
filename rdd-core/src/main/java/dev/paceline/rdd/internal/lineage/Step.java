package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.task.Source;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an RDD's partitions come from those of its parents. Every operation of the API reduces to
 * these five, so they and persistence are all that a {@link Backend} has to run.
 */
public sealed interface Step<T> extends Serializable {
  /** Returns the RDDs whose elements this step reads. */
  List<Node<?>> parents();

  /** Returns the broadcasts whose values this step reads. */
  default List<Node<?>> broadcasts() {
    return List.of();
  }

  /** Returns what a cluster would have to be sent to run this step. */
  List<Object> closures();

  /** Counts the partitions, once those of the parents are known. */
  int countPartitions() throws Exception;

  /** Returns whether the parents run in a stage of their own. */
  default boolean cutsStage() {
    return false;
  }

  /** One partition for each split of a source. */
  final class Read<S extends Serializable, T> implements Step<T> {
    private final Source<S, T> source;
    private List<S> splits = List.of();

    public Read(Source<S, T> source) {
      this.source = source;
    }

    @Override
    public List<Node<?>> parents() {
      return List.of();
    }

    @Override
    public List<Object> closures() {
      return List.of(source);
    }

    @Override
    public int countPartitions() throws Exception {
      splits = List.copyOf(source.splits());
      return splits.size();
    }

    public Source<S, T> source() {
      return source;
    }

    public S split(int partition) {
      return splits.get(partition);
    }

    public Iterator<T> open(Task task, int partition) throws Exception {
      return source.read(task, splits.get(partition));
    }

    public List<String> preferredLocations(int partition) {
      return source.preferredLocations(splits.get(partition));
    }
  }

  /** A function of the same partition of each parent. With one parent, this is map-partitions. */
  record Zip<T>(List<Node<?>> parents, List<Node<?>> broadcasts, Body<T> body) implements Step<T> {
    /** Computes one partition from an iterator over each parent's. */
    @FunctionalInterface
    public interface Body<T> extends Serializable {
      Iterator<T> apply(Task task, int partition, List<Iterator<?>> inputs) throws Exception;
    }

    @Override
    public List<Object> closures() {
      return List.of(body);
    }

    @Override
    public int countPartitions() {
      List<Integer> counts = new ArrayList<>(parents.size());
      parents.forEach(parent -> counts.add(parent.numPartitions()));
      if (Collections.frequency(counts, counts.get(0)) != counts.size()) {
        throw new IllegalArgumentException(
            "Cannot zip RDDs with unequal numbers of partitions: " + counts);
      }
      return counts.get(0);
    }
  }

  /** Each partition is some partitions of the parents, end to end: union, coalesce and the like. */
  final class Concat<T> implements Step<T> {
    /** One partition of one parent. */
    public record Piece<T>(Node<T> parent, int partition) implements Serializable {}

    /** Chooses the pieces of each partition, given all pieces of all parents in order. */
    @FunctionalInterface
    public interface Layout<T> extends Serializable {
      List<List<Piece<T>>> arrange(List<Piece<T>> pieces);
    }

    private final List<Node<T>> parents;
    private final Layout<T> layout;
    private List<List<Piece<T>>> partitions = List.of();

    public Concat(List<Node<T>> parents, Layout<T> layout) {
      this.parents = List.copyOf(parents);
      this.layout = layout;
    }

    /** Keeps every partition of every parent as it is. */
    public static <T> Concat<T> union(List<Node<T>> parents) {
      return new Concat<>(parents, pieces -> pieces.stream().map(List::of).toList());
    }

    @Override
    public List<Node<?>> parents() {
      return Collections.unmodifiableList(parents);
    }

    @Override
    public List<Object> closures() {
      return List.of(layout);
    }

    @Override
    public int countPartitions() {
      List<Piece<T>> pieces = new ArrayList<>();
      for (Node<T> parent : parents) {
        for (int partition = 0; partition < parent.numPartitions(); partition++) {
          pieces.add(new Piece<>(parent, partition));
        }
      }
      partitions = layout.arrange(pieces);
      return partitions.size();
    }

    public List<Piece<T>> piecesOf(int partition) {
      return partitions.get(partition);
    }
  }

  /**
   * Sends the payload of each element to the partition that the router names. A partition reads its
   * elements in the order of the parent's partitions, and within one in the order written.
   *
   * @param weigher measures payloads and vouches that they never change; if null, each counts as
   *     one row, and those that could change are copied
   */
  record Shuffle<I, T>(
      Node<I> parent,
      int numPartitions,
      Router<I> router,
      Function<I, T> payload,
      @Nullable Weigher<T> weigher)
      implements Step<T> {
    /** Names the partition that an element goes to. */
    @FunctionalInterface
    public interface Router<I> extends Serializable {
      int partitionOf(I element);
    }

    /** Returns what a router chose, if there is such a partition. */
    public static int checked(int target, int partitions) {
      if (target < 0 || target >= partitions) {
        throw new IllegalArgumentException(
            "The partitioner chose partition %d, but there are only partitions 0 to %d"
                .formatted(target, partitions - 1));
      }
      return target;
    }

    @Override
    public List<Node<?>> parents() {
      return List.of(parent);
    }

    @Override
    public List<Object> closures() {
      return List.of(router, payload);
    }

    @Override
    public int countPartitions() {
      return numPartitions;
    }

    @Override
    public boolean cutsStage() {
      return true;
    }
  }

  /**
   * One value built from all elements of the parent, and shared by the steps that declare it.
   *
   * @param sizing null for a value that is known to be small
   */
  record Broadcast<I, T>(Node<I> parent, Function<List<I>, T> build, @Nullable Sizing<I> sizing)
      implements Step<T> {
    @Override
    public List<Node<?>> parents() {
      return List.of(parent);
    }

    @Override
    public List<Object> closures() {
      return List.of(build);
    }

    @Override
    public int countPartitions() {
      return 1;
    }

    @Override
    public boolean cutsStage() {
      return true;
    }
  }
}
