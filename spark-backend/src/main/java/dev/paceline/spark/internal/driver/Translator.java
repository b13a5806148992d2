package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Storage;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.internal.remote.Cut;
import dev.paceline.rdd.internal.tools.ClosureCheck;
import dev.paceline.spark.internal.executor.BroadcastSlot;
import dev.paceline.spark.internal.executor.FragmentRdd;
import dev.paceline.spark.internal.executor.Parcel;
import dev.paceline.spark.internal.executor.Reports;
import dev.paceline.spark.internal.executor.Setup;
import dev.paceline.spark.internal.executor.ShuffleKeys;
import dev.paceline.spark.internal.executor.ShuffleSink;
import dev.paceline.spark.internal.executor.Sink;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.Partition;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Option;
import scala.math.Ordering;
import scala.reflect.ClassTag;

/**
 * Turns lineages into Spark's RDDs: a {@link FragmentRdd} for each run of steps between stored
 * data, a {@link ShuffledRDD} for each shuffle, and Spark's persistence for ours. The last two are
 * kept on their nodes, so that later jobs find their output. Thread-safe.
 */
final class Translator {
  private final Application application;
  private final Setup setup;
  private final Wire wire;
  private final Consumer<Reports.Report> receiver;
  private final Set<Node<?>> persisted =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private final Set<NodeState> states =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  Translator(Application application, Setup setup, Wire wire, Consumer<Reports.Report> receiver) {
    this.application = application;
    this.setup = setup;
    this.wire = wire;
    this.receiver = receiver;
  }

  NodeState stateOf(Node<?> node) {
    return node.attachment(
        this,
        () -> {
          NodeState state = new NodeState(this::drop);
          states.add(state);
          return state;
        });
  }

  /** The nodes that have been persisted and are still reachable. */
  List<Node<?>> persistedNodes() {
    return List.copyOf(persisted);
  }

  /** Frees all that Spark holds for the context, as the application may outlast it. */
  void releaseAll() {
    for (NodeState state : List.copyOf(states)) {
      state.release();
      state.unpersist();
    }
  }

  private void drop(NodeState.Shuffle shuffle) {
    InSpark.cleanUp(() -> application.spark.cleaner().get().doCleanupShuffle(shuffle.id(), false));
  }

  /** Translates what gives a node's elements to a sink. */
  Segment into(Node<?> node, Sink sink, Origin sinkOrigin) {
    return segment(Cut.reading(node), node, sink, sinkOrigin);
  }

  NodeState.Shuffle shuffle(Node<?> node, Step.Shuffle<?, ?> step) {
    return stateOf(node).shuffle(() -> newShuffle(node.origin(), Elements.cast(step)));
  }

  private NodeState.Shuffle newShuffle(Origin origin, Step.Shuffle<Object, Object> step) {
    Sink sink =
        new ShuffleSink(
            origin, step.numPartitions(), step.router(), step.payload(), step.weigher());
    Segment writer = into(step.parent(), sink, origin);
    return InSpark.get(
        () -> {
          ClassTag<Object> any = ClassTag.AnyRef();
          ShuffledRDD<Object, Object, Object> reader =
              new ShuffledRDD<>(
                  Elements.cast(writer.rdd()),
                  new ShuffleKeys(step.numPartitions()),
                  any,
                  any,
                  any);
          if (step.parent().numPartitions() > 1) {
            reader.setKeyOrdering(Elements.cast(Ordering.Long$.MODULE$));
          }
          int id = ((ShuffleDependency<?, ?, ?>) reader.dependencies().head()).shuffleId();
          return new NodeState.Shuffle(writer, Elements.cast(reader), id);
        });
  }

  Segment persisted(Node<?> node, Storage storage) {
    persisted.add(node);
    return stateOf(node)
        .persisted(
            node.step(),
            storage,
            () -> {
              Segment segment =
                  segment(Cut.computing(node), node, new Sink.ToStorage(), node.origin());
              InSpark.run(() -> segment.rdd().persist(levelOf(storage)));
              return segment;
            });
  }

  private static StorageLevel levelOf(Storage storage) {
    return StorageLevel.apply(
        storage.disk(),
        storage.memory(),
        storage.offHeap(),
        !storage.serialized(),
        storage.replicas());
  }

  private Segment segment(Cut cut, Node<?> last, Sink sink, Origin sinkOrigin) {
    List<RDD<Object>> inputs = new ArrayList<>();
    List<Optional<Weigher<?>>> weighers = new ArrayList<>();
    for (Cut.Input input : cut.inputs()) {
      Storage storage = input.storage();
      if (storage != null) {
        inputs.add(persisted(input.node(), storage).rdd());
        weighers.add(Optional.empty());
      } else {
        Step.Shuffle<?, ?> step = (Step.Shuffle<?, ?>) input.step();
        inputs.add(shuffle(input.node(), step).reader());
        weighers.add(Optional.ofNullable(step.weigher()));
      }
    }
    Map<Integer, BroadcastSlot> slots = new HashMap<>();
    cut.broadcasts().forEach(node -> slots.put(node.id(), stateOf(node).slot));
    Parcel program = pack(new FragmentRdd.Program(cut.fragment(), weighers, sink), cut, sinkOrigin);
    Reports reports = new Reports(receiver);
    // A partition that a failed attempt has persisted is not computed again, so it counts then.
    InSpark.run(() -> reports.register(application.spark, Option.empty(), true));
    FragmentRdd rdd =
        newRdd(
            cut,
            last,
            new FragmentRdd.Manifest(setup, last.origin(), program, slots, reports),
            inputs);
    List<String> names = new ArrayList<>(cut.nodes().stream().map(Node::label).toList());
    Collections.reverse(names);
    return new Segment(rdd, last.origin(), names, slots.keySet());
  }

  private Parcel pack(FragmentRdd.Program program, Cut cut, Origin sinkOrigin) {
    try {
      return application.parcels.pack(program, sinkOrigin, wire);
    } catch (IllegalArgumentException e) {
      // Only now is it worth finding the step, and the path from the user's own function.
      cut.checkClosures(wire);
      for (Object closure : program.sink().closures()) {
        ClosureCheck.require(closure, sinkOrigin, wire, UnaryOperator.identity());
      }
      throw e;
    }
  }

  private FragmentRdd newRdd(
      Cut cut, Node<?> last, FragmentRdd.Manifest manifest, List<RDD<Object>> inputs) {
    List<FragmentRdd.Part> parts = new ArrayList<>();
    List<Supplier<List<String>>> locations = new ArrayList<>();
    Roster roster = application.events.roster;
    for (int index = 0; index < last.numPartitions(); index++) {
      Cut.Share share = cut.share(index);
      List<Map<Integer, Partition>> read = new ArrayList<>();
      for (List<Integer> numbers : share.inputPartitions()) {
        Partition[] all = InSpark.get(inputs.get(read.size())::partitions);
        read.add(numbers.stream().collect(Collectors.toMap(i -> i, i -> all[i])));
      }
      Parcel assignment = application.parcels.pack(share.assignment(), last.origin(), wire);
      parts.add(new FragmentRdd.Part(index, assignment, read));
      List<String> hosts = share.hosts();
      OptionalDouble position = share.position();
      locations.add(
          () -> position.isPresent() ? roster.locationsOf(position.getAsDouble(), hosts) : hosts);
    }
    return InSpark.get(
        () -> {
          FragmentRdd rdd =
              new FragmentRdd(
                  application.spark, manifest, inputs, parts, index -> locations.get(index).get());
          rdd.setName(last.label());
          return rdd;
        });
  }
}
