package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;

/** Where a pipeline's rows come from. */
interface Inlet {
  /** The RDD whose partitions are what the sink makes of these rows. */
  <T> Rdd<T> into(String name, List<LazyBroadcast<?>> reads, Sink<T> sink);

  /** Opens the rows for one partition of an RDD. */
  @FunctionalInterface
  interface Reader<E> extends Serializable {
    RowSource open(TaskContext task, Iterator<E> elements);
  }

  /** Opens the rows for like-numbered partitions of two RDDs. */
  @FunctionalInterface
  interface PairReader extends Serializable {
    RowSource open(TaskContext task, Iterator<Batch> first, Iterator<Batch> second);
  }

  static <E> Inlet of(Rdd<E> rdd, Reader<E> reader) {
    return new Inlet() {
      @Override
      public <T> Rdd<T> into(String name, List<LazyBroadcast<?>> reads, Sink<T> sink) {
        return map(rdd, reader, name, reads, sink);
      }
    };
  }

  static Inlet of(Rdd<Batch> first, Rdd<Batch> second, PairReader reader) {
    return new Inlet() {
      @Override
      public <T> Rdd<T> into(String name, List<LazyBroadcast<?>> reads, Sink<T> sink) {
        return zip(first, second, reader, name, reads, sink);
      }
    };
  }

  // These are static so that their closures cannot capture an RDD.
  private static <E, T> Rdd<T> map(
      Rdd<E> rdd, Reader<E> reader, String name, List<LazyBroadcast<?>> reads, Sink<T> sink) {
    return Primitives.mapPartitions(
        rdd,
        name,
        false,
        reads,
        (task, index, elements) -> {
          Meter.pipelineOpens();
          return sink.drain(task, cancellable(task, reader.open(task, elements)));
        });
  }

  private static <T> Rdd<T> zip(
      Rdd<Batch> first,
      Rdd<Batch> second,
      PairReader reader,
      String name,
      List<LazyBroadcast<?>> reads,
      Sink<T> sink) {
    return Primitives.zipPartitions(
        first,
        second,
        name,
        false,
        reads,
        (task, index, left, right) -> {
          Meter.pipelineOpens();
          return sink.drain(task, cancellable(task, reader.open(task, left, right)));
        });
  }

  private static RowSource cancellable(TaskContext task, RowSource rows) {
    return () -> {
      task.checkCancelled();
      return rows.next();
    };
  }
}
