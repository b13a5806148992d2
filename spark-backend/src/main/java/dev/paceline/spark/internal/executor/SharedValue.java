package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Origin;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;

/**
 * What a Spark broadcast carries: the makings of a value. Each executor makes it once, and has it
 * for as long as Spark keeps the broadcast there. Thread-safe.
 */
public final class SharedValue implements Serializable, KnownSizeEstimation {
  /** About how much more heap objects take than their serialized form. */
  private static final int EXPANSION = 3;

  private final Parcel parcel;
  private final @Nullable List<Pack> elements;
  private final long heapBytes;
  private transient boolean made;
  private transient @Nullable Object value;

  private SharedValue(Parcel parcel, @Nullable List<Pack> elements, long heapBytes) {
    this.parcel = parcel;
    this.elements = elements;
    this.heapBytes = heapBytes;
  }

  public static SharedValue copyOf(Parcel value) {
    return new SharedValue(value, null, (long) EXPANSION * value.size());
  }

  /**
   * The value that a function builds from some elements. A hash table is built rather than sent:
   * that takes fewer bytes, and the executors do it side by side.
   */
  public static SharedValue builtBy(Parcel function, List<Pack> elements, long weight) {
    return new SharedValue(
        function, elements, weight + elements.stream().mapToLong(Pack::estimatedSize).sum());
  }

  synchronized @Nullable Object get(Wire wire) {
    if (!made) {
      value = elements == null ? parcel.open(wire) : build(elements, wire);
      made = true;
    }
    return value;
  }

  private Object build(List<Pack> packs, Wire wire) {
    List<Object> all = new ArrayList<>();
    packs.forEach(pack -> Collections.addAll(all, pack.elements(new WireCodec(wire))));
    try {
      return Elements.<Function<List<Object>, Object>>cast(parcel.open(wire)).call(all);
    } catch (Exception e) {
      throw Origin.rethrow(e);
    }
  }

  @Override
  public long estimatedSize() {
    return heapBytes;
  }
}
