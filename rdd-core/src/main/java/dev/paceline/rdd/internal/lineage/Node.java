package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.internal.io.Elements;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One RDD in a lineage: a {@link Step}, and what the user has since said about it.
 *
 * <p>Making a node runs nothing. A backend hangs the data that it computed for a node on the node
 * itself, so that the data becomes garbage when the lineage does. A serialized node only names the
 * original: its step stays behind. Thread-safe.
 */
public final class Node<T> implements Serializable {
  private static final AtomicInteger IDS = new AtomicInteger();

  private record Attachment(Object owner, Object state) {}

  private final int id = IDS.getAndIncrement();
  private final Origin origin;
  private transient volatile Step<T> step;
  private volatile int numPartitions = -1;
  private volatile @Nullable String name;
  private volatile @Nullable Storage storage;
  private transient volatile @Nullable Attachment attachment;

  public Node(Origin origin, Step<T> step) {
    this.origin = origin;
    this.step = step;
  }

  public int id() {
    return id;
  }

  public Origin origin() {
    return origin;
  }

  public Step<T> step() {
    return step;
  }

  public @Nullable String name() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  /** Returns the name, or else the operation that made the node. */
  public String label() {
    return Objects.requireNonNullElse(name, origin.operation());
  }

  /** Returns how the partitions are persisted, or null if they are not. */
  public @Nullable Storage storage() {
    return storage;
  }

  public void setStorage(@Nullable Storage storage) {
    this.storage = storage;
  }

  /** Returns the number of partitions. The first call lists the splits of all sources below. */
  public int numPartitions() {
    if (numPartitions < 0) {
      Lineage.parentsFirst(this, node -> node.numPartitions < 0).forEach(Node::resolve);
    }
    return numPartitions;
  }

  private synchronized void resolve() {
    if (numPartitions < 0) {
      numPartitions = countPartitions(step);
    }
  }

  private int countPartitions(Step<T> counted) {
    try {
      return counted.countPartitions();
    } catch (RuntimeException e) {
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(origin + ": " + e.getMessage(), e);
    } catch (Exception e) {
      throw new IllegalStateException(origin + " cannot list its partitions: " + e, e);
    }
  }

  /** Forgets the parents in favour of a source that holds the same partitions. */
  public void truncateTo(Step.Read<?, T> saved) {
    if (countPartitions(saved) != numPartitions()) {
      throw new IllegalArgumentException("A checkpoint must keep the partitions of " + origin);
    }
    step = saved;
  }

  /**
   * Returns a backend's state for this node, which {@code create} makes on first use. That of an
   * earlier owner is dropped.
   */
  public <A> A attachment(Object owner, Supplier<A> create) {
    Attachment current = attachment;
    return Elements.cast(
        (current != null && current.owner.equals(owner) ? current : attach(owner, create)).state);
  }

  private synchronized Attachment attach(Object owner, Supplier<?> create) {
    Attachment current = attachment;
    if (current == null || !current.owner.equals(owner)) {
      current = new Attachment(owner, create.get());
      attachment = current;
    }
    return current;
  }
}
