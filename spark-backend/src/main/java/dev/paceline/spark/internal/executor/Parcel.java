package dev.paceline.spark.internal.executor;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Shared;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * An object in {@link Wire} form. Spark sees only its bytes, so Spark's serializers and class
 * loaders never meet the application's classes.
 */
public final class Parcel implements Serializable {
  private final byte[] bytes;

  /** In the bytes, each {@link Shared} holds an index into these. */
  private final List<Broadcast<SharedValue>> shared;

  public Parcel(byte[] bytes, List<Broadcast<SharedValue>> shared) {
    this.bytes = bytes;
    this.shared = shared;
  }

  int size() {
    return bytes.length;
  }

  @Nullable Object open(Wire wire) {
    return wire.read(
        bytes,
        object ->
            object instanceof Shared<?> place
                ? new Shared<>(
                    requireNonNull(shared.get((Integer) place.value()).value().get(wire)))
                : object);
  }
}
