package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Sorts elements into packs for their target partitions, keyed by {@link ShuffleKeys}. */
public record ShuffleSink(
    Origin origin,
    int targets,
    Step.Shuffle.Router<Object> router,
    Function<Object, Object> payload,
    @Nullable Weigher<Object> weigher)
    implements Sink {

  static Codec codecOf(@Nullable Weigher<?> weigher, Codecs codecs) {
    Codec own = weigher == null ? null : weigher.codec();
    return own == null ? codecs.forScratch() : own;
  }

  @Override
  public List<Object> closures() {
    return List.of(router, payload);
  }

  @Override
  public Iterator<?> drain(ExecutorTask task, int partition, Iterator<Object> elements) {
    return new Packer(task, partition, elements);
  }

  private final class Packer implements Iterator<Tuple2<Long, Pack>> {
    private final ExecutorTask task;
    private final int writer;
    private final Iterator<Object> elements;
    private final Codec codec;
    private final Reservation memory;
    private final SizeSampler sampler = new SizeSampler();
    private final @Nullable ChunkBuilder[] open = new ChunkBuilder[targets];
    private final int[] numbers = new int[targets];
    private final Deque<Tuple2<Long, Pack>> sealed = new ArrayDeque<>();
    private long openBytes;
    private long rows;
    private long packs;
    private boolean ended;

    Packer(ExecutorTask task, int writer, Iterator<Object> elements) {
      this.task = task;
      this.writer = writer;
      this.elements = elements;
      this.codec = codecOf(weigher, task.codecs());
      this.memory = task.newReservation();
    }

    @Override
    public boolean hasNext() {
      while (sealed.isEmpty() && !ended) {
        if (elements.hasNext()) {
          add(elements.next());
        } else {
          ended = true;
          sealAll();
          // Spark counts a pack as one record. Its pages and ours should both show rows.
          task.spark().taskMetrics().shuffleWriteMetrics().incRecordsWritten(rows - packs);
        }
      }
      return !sealed.isEmpty();
    }

    @Override
    public Tuple2<Long, Pack> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return sealed.remove();
    }

    private void add(Object element) {
      try {
        add(Step.Shuffle.checked(router.partitionOf(element), targets), payload.call(element));
      } catch (Exception e) {
        throw origin.blame(e);
      }
    }

    private void add(int target, Object value) {
      rows += weigher == null ? 1 : weigher.rows(value);
      long size = weigher == null ? sampler.sizeOf(value) : weigher.bytes(value);
      ChunkBuilder chunk = open[target];
      if (chunk == null) {
        chunk = new ChunkBuilder();
        open[target] = chunk;
      }
      openBytes += size;
      if (chunk.add(value, size)) {
        seal(target);
      }
      if (!memory.allows(openBytes)) {
        sealAll();
      }
    }

    private void sealAll() {
      for (int target = 0; target < targets; target++) {
        seal(target);
      }
    }

    private void seal(int target) {
      ChunkBuilder builder = open[target];
      if (builder != null && !builder.isEmpty()) {
        ElementChunk chunk = builder.build();
        openBytes -= chunk.memoryBytes();
        packs++;
        long key = ShuffleKeys.of(target, writer, numbers[target]++);
        sealed.add(new Tuple2<>(key, Pack.encoded(chunk, codec)));
      }
    }
  }
}
