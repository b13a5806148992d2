package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.remote.ClusterException;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import dev.paceline.spark.internal.executor.Delivery;
import dev.paceline.spark.internal.executor.Pack;
import dev.paceline.spark.internal.executor.Sink;
import dev.paceline.spark.internal.executor.StreamSink;
import dev.paceline.spark.internal.executor.WireCodec;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockResult;
import scala.Option;
import scala.reflect.ClassTag;

/**
 * Reads the partitions of a {@link StreamSink} in order, each as soon as its task has ended. The
 * driver holds what the tasks sent, which is bounded, and one fetched pack.
 */
final class ClusterStream<T> implements ResultStream<T> {
  private static final long MAX_SENT_BYTES = 64 << 20;

  /** Just under what Spark sends with a task's status, rather than through its block storage. */
  private static final long MAX_SENT_BYTES_OF_TASK = 1000 << 10;

  private static final AtomicLong IDS = new AtomicLong(1L << 60);

  private final long id = IDS.getAndIncrement();
  private final ClusterJob job;
  private final BlockManager storage;
  private final Codec codec;
  private final int partitions;

  /** Guards the deliveries and the flags. It is never held while calling the job. */
  private final Object lock = new Object();

  private final Map<Integer, Delivery> arrived = new HashMap<>();
  private boolean jobEnded;
  private boolean closed;
  private boolean mayHaveBlocks = true;
  private int deliveredWithoutBlocks;

  // The reader's own.
  private int nextPartition;
  private Iterator<Pack> packs = Collections.emptyIterator();
  private Iterator<String> blocks = Collections.emptyIterator();
  private Iterator<?> elements = Collections.emptyIterator();

  ClusterStream(ClusterJob job, BlockManager storage, Wire wire, int partitions) {
    this.job = job;
    this.storage = storage;
    this.codec = new WireCodec(wire);
    this.partitions = partitions;
  }

  Sink sink() {
    return new StreamSink(
        id, Math.min(MAX_SENT_BYTES_OF_TASK, MAX_SENT_BYTES / Math.max(1, partitions)));
  }

  void receive(int partition, Delivery delivery) {
    synchronized (lock) {
      if (delivery.blocks().isEmpty() && ++deliveredWithoutBlocks == partitions) {
        mayHaveBlocks = false;
      }
      if (!closed) {
        arrived.put(partition, delivery);
        lock.notifyAll();
      }
    }
  }

  void onJobEnd() {
    synchronized (lock) {
      jobEnded = true;
      lock.notifyAll();
    }
  }

  @Override
  public boolean hasNext() {
    while (!elements.hasNext()) {
      requireWanted();
      if (packs.hasNext() || blocks.hasNext()) {
        Pack pack = packs.hasNext() ? packs.next() : fetch(blocks.next());
        elements = Arrays.asList(pack.elements(codec)).iterator();
      } else if (nextPartition < partitions) {
        Delivery delivery = await(nextPartition++);
        packs = delivery.packs().iterator();
        blocks = delivery.blocks().iterator();
      } else {
        job.await();
        removeBlocks();
        return false;
      }
    }
    requireWanted();
    return true;
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return Elements.cast(elements.next());
  }

  private void requireWanted() {
    job.throwIfUnsuccessful();
    Cancellation cancellation = job.options.cancellation();
    synchronized (lock) {
      if (closed || (cancellation != null && cancellation.isCancelled())) {
        throw new JobCancelledException("Job " + job.id + " was cancelled");
      }
    }
  }

  private Delivery await(int partition) {
    Delivery delivery = null;
    try {
      synchronized (lock) {
        while (!arrived.containsKey(partition) && !jobEnded) {
          lock.wait();
        }
        delivery = arrived.remove(partition);
      }
    } catch (InterruptedException e) {
      job.cancel("the thread that read it was interrupted", true);
      Thread.currentThread().interrupt();
    }
    if (delivery == null) {
      removeBlocks();
      job.await();
      throw new JobCancelledException("Job " + job.id + " was cancelled");
    }
    return delivery;
  }

  private Pack fetch(String name) {
    Optional<Pack> fetched =
        InSpark.get(
            () -> {
              Option<BlockResult> block =
                  storage.get(StreamSink.blockId(id, name), ClassTag.AnyRef());
              // Reading to the end gives up the block's lock.
              return block.isEmpty()
                  ? Optional.empty()
                  : Optional.of((Pack) block.get().data().toList().head());
            });
    if (fetched.isEmpty()) {
      requireWanted();
      String message =
          "Part of the result was lost with the executors that held it. Run the query again.";
      throw new JobFailedException(message, new ClusterException(message));
    }
    return fetched.get();
  }

  private void removeBlocks() {
    synchronized (lock) {
      if (mayHaveBlocks) {
        mayHaveBlocks = false;
        InSpark.cleanUp(() -> storage.master().removeBroadcast(id, true, false));
      }
    }
  }

  @Override
  public void cancel() {
    synchronized (lock) {
      closed = true;
      arrived.clear();
    }
    job.cancel("its reader asked for that", false);
    removeBlocks();
  }

  @Override
  public JobMetrics metrics() {
    return job.metrics();
  }
}
