package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;

/** Turns a fragment's elements into the few large records that Spark takes from a task. */
public interface Sink extends Serializable {
  /** Computes nothing before the records are asked for, unless there is only one. */
  Iterator<?> drain(ExecutorTask task, int partition, Iterator<Object> elements) throws Exception;

  /** Returns the user's functions that it holds. */
  default List<Object> closures() {
    return List.of();
  }

  /** Gives the packs of a persisted partition. */
  record ToStorage() implements Sink {
    @Override
    public Iterator<?> drain(ExecutorTask task, int partition, Iterator<Object> elements) {
      SizeSampler sampler = new SizeSampler(true);
      Codec codec = task.codecs().forScratch();
      return new Iterator<Pack>() {
        @Override
        public boolean hasNext() {
          return elements.hasNext();
        }

        @Override
        public Pack next() {
          return Pack.live(new ChunkBuilder().fillFrom(elements, sampler), codec);
        }
      };
    }
  }

  /** Gives one {@link Delivery}, whose only element is the result of an action. */
  record ToAction(Backend.Action<Object, Object> action) implements Sink {
    @Override
    public List<Object> closures() {
      return List.of(action);
    }

    @Override
    public Iterator<?> drain(ExecutorTask task, int partition, Iterator<Object> elements)
        throws Exception {
      ElementChunk result = new ElementChunk.Live(new Object[] {action.apply(task, elements)}, 0);
      Pack pack = Pack.encoded(result, task.codecs().forScratch());
      return List.of(new Delivery(List.of(pack), List.of(), 0)).iterator();
    }
  }
}
