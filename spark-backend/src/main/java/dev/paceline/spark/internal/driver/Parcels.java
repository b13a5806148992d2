package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Shared;
import dev.paceline.rdd.internal.lineage.Updates;
import dev.paceline.rdd.internal.tools.ClosureCheck;
import dev.paceline.spark.internal.executor.Pack;
import dev.paceline.spark.internal.executor.Parcel;
import dev.paceline.spark.internal.executor.SharedValue;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.apache.spark.SparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;

/**
 * Packs closures for executors, and keeps track of what in them belongs to the driver: shared
 * values, which become Spark's broadcasts, and accumulators. Thread-safe.
 */
final class Parcels {
  private final SparkContext spark;

  /** Spark frees a broadcast once it is unreachable, which is some time after its value is. */
  private final WeakMap<Broadcast<SharedValue>> published = new WeakMap<>();

  private final Map<Long, TargetReference> targets = new ConcurrentHashMap<>();
  private final ReferenceQueue<Updates.Target<?>> deadTargets = new ReferenceQueue<>();

  private final class TargetReference extends WeakReference<Updates.Target<?>> {
    final long id;

    TargetReference(Updates.Target<?> target) {
      super(target, deadTargets);
      id = target.id();
    }
  }

  Parcels(SparkContext spark) {
    this.spark = spark;
  }

  /** Throws, naming the origin and the field in the way, if the value cannot be serialized. */
  Parcel pack(Object value, Origin origin, Wire wire) {
    List<Broadcast<SharedValue>> shared = new ArrayList<>();
    UnaryOperator<Object> replace =
        object -> {
          if (object instanceof Shared<?> large) {
            shared.add(published(large.value(), origin, wire));
            return new Shared<>(shared.size() - 1);
          } else if (object instanceof Updates.Target<?> target) {
            targets.computeIfAbsent(target.id(), id -> new TargetReference(target));
          }
          return object;
        };
    while (deadTargets.poll() instanceof TargetReference dead) {
      targets.remove(dead.id);
    }
    return new Parcel(ClosureCheck.require(value, origin, wire, replace), shared);
  }

  private synchronized Broadcast<SharedValue> published(Object value, Origin origin, Wire wire) {
    Broadcast<SharedValue> broadcast = published.get(value);
    if (broadcast == null) {
      broadcast = publish(SharedValue.copyOf(pack(value, origin, wire)));
      published.put(value, broadcast);
    }
    return broadcast;
  }

  Broadcast<SharedValue> publish(SharedValue value) {
    return InSpark.get(() -> spark.broadcast(value, ClassTag.apply(SharedValue.class)));
  }

  synchronized void unshare(Object value) {
    Broadcast<SharedValue> broadcast = published.get(value);
    if (broadcast != null) {
      InSpark.cleanUp(broadcast::unpersist);
    }
  }

  /** Adds a task's partial totals to the accumulators that anyone can still read. */
  void commit(Pack additions, Codec codec) {
    @Nullable Object[] entries = additions.elements(codec);
    for (int i = 0; i < entries.length; i += 2) {
      TargetReference reference = targets.get(Elements.<Long>cast(entries[i]));
      Updates.Target<?> target = reference == null ? null : reference.get();
      if (target != null) {
        target.merge(Elements.cast(entries[i + 1]));
      }
    }
  }
}
