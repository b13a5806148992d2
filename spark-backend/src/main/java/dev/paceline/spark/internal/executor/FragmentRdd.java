package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.io.ChunkIterator;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.internal.remote.Fragment;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.spark.Dependency;
import org.apache.spark.NarrowDependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/**
 * A {@link Fragment} and its {@link Sink} as one of Spark's RDDs. Its parents are the shuffles and
 * persisted RDDs that the fragment reads, all by narrow dependencies, so inputs that are
 * partitioned alike are zipped in place. Only {@link #compute} runs on executors.
 */
public final class FragmentRdd extends RDD<Object> {
  /**
   * What all tasks run.
   *
   * @param weighers for each input, that of its shuffle if it has one
   */
  public record Program(Fragment fragment, List<Optional<Weigher<?>>> weighers, Sink sink)
      implements Serializable {}

  /**
   * What a task needs before it can open the program.
   *
   * @param broadcasts by the ids of their nodes
   */
  public record Manifest(
      Setup setup,
      Origin origin,
      Parcel program,
      Map<Integer, BroadcastSlot> broadcasts,
      Reports reports)
      implements Serializable {}

  /** One task's {@link Fragment.Assignment}, and for each input the partitions that it reads. */
  public static final class Part implements Partition {
    private final int index;
    private final Parcel assignment;
    private final List<Map<Integer, Partition>> inputs;

    public Part(int index, Parcel assignment, List<Map<Integer, Partition>> inputs) {
      this.index = index;
      this.assignment = assignment;
      this.inputs = inputs;
    }

    @Override
    public int index() {
      return index;
    }
  }

  private static final class Reading extends NarrowDependency<Object> {
    private final int input;
    private final transient List<Part> parts;

    Reading(RDD<Object> parent, int input, List<Part> parts) {
      super(parent);
      this.input = input;
      this.parts = parts;
    }

    @Override
    public Seq<Object> getParents(int partition) {
      return seqOf(List.<Object>copyOf(parts.get(partition).inputs.get(input).keySet()));
    }
  }

  private final Manifest manifest;
  private final List<RDD<Object>> inputs;
  private final transient List<Part> parts;
  private final transient IntFunction<List<String>> locations;

  /** The locations are asked for whenever a partition is scheduled, as executors come and go. */
  public FragmentRdd(
      SparkContext spark,
      Manifest manifest,
      List<RDD<Object>> inputs,
      List<Part> parts,
      IntFunction<List<String>> locations) {
    super(spark, dependenciesOn(inputs, parts), ClassTag.AnyRef());
    this.manifest = manifest;
    this.inputs = inputs;
    this.parts = parts;
    this.locations = locations;
  }

  private static Seq<Dependency<?>> dependenciesOn(List<RDD<Object>> inputs, List<Part> parts) {
    List<Dependency<?>> all = new ArrayList<>();
    inputs.forEach(input -> all.add(new Reading(input, all.size(), parts)));
    return seqOf(all);
  }

  public static <T> Seq<T> seqOf(List<T> items) {
    return CollectionConverters.asScala(items).toList();
  }

  @Override
  public Partition[] getPartitions() {
    return parts.toArray(Partition[]::new);
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return seqOf(locations.apply(partition.index()));
  }

  @Override
  public scala.collection.Iterator<Object> compute(Partition partition, TaskContext context) {
    Part part = (Part) partition;
    ExecutorTask task = ExecutorTask.of(context, manifest.setup);
    task.provide(manifest.broadcasts);
    return new Records(
        task,
        manifest.origin,
        () -> open(part, task),
        updates -> manifest.reports.add(task.report(part.index, updates)));
  }

  private Iterator<?> open(Part part, ExecutorTask task) throws Exception {
    Wire wire = task.codecs().wire();
    Program program = Elements.cast(manifest.program.open(wire));
    Fragment.Inputs stored =
        (input, index) ->
            unpack(
                inputs.get(input).iterator(part.inputs.get(input).get(index), task.spark()),
                ShuffleSink.codecOf(program.weighers.get(input).orElse(null), task.codecs()),
                task);
    Iterator<?> elements =
        program.fragment.open(task, Elements.cast(part.assignment.open(wire)), stored);
    return program.sink.drain(task, part.index, Elements.cast(elements));
  }

  private static Iterator<?> unpack(
      scala.collection.Iterator<Object> records, Codec codec, ExecutorTask task) {
    return new ChunkIterator<>(
        task,
        () -> {
          if (!records.hasNext()) {
            return null;
          }
          Object record = records.next();
          return ((Pack) (record instanceof Tuple2<?, ?> keyed ? keyed._2() : record))
              .elements(codec);
        });
  }
}
