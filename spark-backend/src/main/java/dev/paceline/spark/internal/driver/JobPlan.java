package dev.paceline.spark.internal.driver;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Sizing;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Storage;
import dev.paceline.spark.internal.executor.BroadcastSink;
import dev.paceline.spark.internal.executor.Delivery;
import dev.paceline.spark.internal.executor.Pack;
import dev.paceline.spark.internal.executor.Parcel;
import dev.paceline.spark.internal.executor.SharedValue;
import dev.paceline.spark.internal.executor.Sink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The order in which one of our jobs runs on Spark. Spark's scheduler takes care of shuffles, but
 * knows nothing of a broadcast that a job computes. So each is collected by a run of its own, as
 * soon as those that it reads are there, and then comes the run for the result.
 */
final class JobPlan {
  private final ClusterJob job;
  private final Translator translator;
  private final Parcels parcels;
  private final Wire wire;
  private final long maxBroadcastBytes;

  /** Nothing runs until all is translated, so a closure that cannot travel costs no work. */
  private final CompletableFuture<Boolean> translated = new CompletableFuture<>();

  /** For each node, what completes when all broadcasts in its lineage are there. */
  private final Map<Node<?>, CompletableFuture<?>> ready = new HashMap<>();

  JobPlan(
      ClusterJob job, Translator translator, Parcels parcels, Wire wire, long maxBroadcastBytes) {
    this.job = job;
    this.translator = translator;
    this.parcels = parcels;
    this.wire = wire;
    this.maxBroadcastBytes = maxBroadcastBytes;
  }

  /** Translates the lineage, and returns what starts the job. */
  Runnable prepare(
      Node<?> last,
      int[] partitions,
      Sink sink,
      Origin origin,
      BiConsumer<Integer, Delivery> receiver) {
    Lineage.parentsFirst(last, any -> true).forEach(this::translate);
    Segment result = translator.into(last, sink, origin);
    CompletableFuture<?> inputs = requireNonNull(ready.get(last));
    CompletableFuture<?> unused =
        inputs
            .thenCompose(done -> job.run(result, null, partitions, receiver))
            .whenComplete(
                (done, failure) -> {
                  if (failure == null) {
                    job.succeed();
                  } else {
                    job.fail(Objects.requireNonNullElse(failure.getCause(), failure));
                  }
                });
    return () -> translated.complete(true);
  }

  private void translate(Node<?> node) {
    Step<?> step = node.step();
    CompletableFuture<?> inputs = inputsOf(step);
    if (step.cutsStage()) {
      NodeState state = translator.stateOf(node);
      state.pin();
      job.onEnd(state::unpin);
      if (step instanceof Step.Shuffle<?, ?> shuffle) {
        job.expect(translator.shuffle(node, shuffle));
      } else if (state.slot.get() == null) {
        inputs = collect(node, Elements.cast(step), inputs);
      }
    }
    Storage storage = node.storage();
    if (storage != null) {
      translator.persisted(node, storage); // Parents first, which keeps its recursion shallow.
    }
    ready.put(node, inputs);
  }

  private CompletableFuture<?> inputsOf(Step<?> step) {
    CompletableFuture<?>[] distinct =
        Stream.concat(step.parents().stream(), step.broadcasts().stream())
            .map(input -> ready.getOrDefault(input, translated))
            .distinct()
            .toArray(CompletableFuture<?>[]::new);
    return switch (distinct.length) {
      case 0 -> translated;
      case 1 -> distinct[0];
      default -> CompletableFuture.allOf(distinct);
    };
  }

  private CompletableFuture<?> collect(
      Node<?> node, Step.Broadcast<Object, Object> step, CompletableFuture<?> inputs) {
    Sizing<Object> sizing = step.sizing();
    Segment segment =
        translator.into(step.parent(), new BroadcastSink(sizing, maxBroadcastBytes), node.origin());
    Parcel build = parcels.pack(step.build(), node.origin(), wire);
    int[] partitions = IntStream.range(0, step.parent().numPartitions()).toArray();
    Map<Integer, List<Pack>> parts = new ConcurrentSkipListMap<>();
    AtomicLong weight = new AtomicLong();
    BiConsumer<Integer, Delivery> receiver =
        (index, delivery) -> {
          if (weight.addAndGet(delivery.weight()) > maxBroadcastBytes) {
            job.fail(requireNonNull(sizing).refusal());
          } else {
            parts.put(index, delivery.packs());
          }
        };
    return inputs
        .thenCompose(done -> job.run(segment, node, partitions, receiver))
        .thenRunAsync(
            () -> {
              if (!job.hasEnded()) {
                List<Pack> packs = parts.values().stream().flatMap(List::stream).toList();
                SharedValue value = SharedValue.builtBy(build, packs, weight.get());
                translator.stateOf(node).offer(parcels.publish(value));
              }
            },
            InSpark.BACKGROUND);
  }
}
