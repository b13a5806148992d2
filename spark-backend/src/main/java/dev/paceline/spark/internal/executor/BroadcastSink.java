package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.lineage.Sizing;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Delivers a partition of a broadcast's input.
 *
 * @param maxWeight beyond which it delivers only the weight, for the driver to refuse
 */
public record BroadcastSink(@Nullable Sizing<Object> sizing, long maxWeight) implements Sink {
  /** Few packs repeat few dictionaries, but each must fit an array with room to spare. */
  private static final int PACK_BYTES = 64 << 20;

  @Override
  public Iterator<?> drain(ExecutorTask task, int partition, Iterator<Object> elements) {
    ToLongFunction<Object> meter = sizing == null ? element -> 0 : sizing.newMeter();
    Codec codec = new WireCodec(task.codecs().wire());
    ChunkBuilder open = new ChunkBuilder(PACK_BYTES);
    List<Pack> packs = new ArrayList<>();
    long weight = 0;
    while (weight <= maxWeight && elements.hasNext()) {
      Object element = elements.next();
      long added = meter.applyAsLong(element);
      weight += added;
      if (open.add(element, added)) {
        packs.add(Pack.encoded(open.build(), codec));
      }
    }
    if (weight > maxWeight) {
      packs.clear();
    } else if (!open.isEmpty()) {
      packs.add(Pack.encoded(open.build(), codec));
    }
    return List.of(new Delivery(packs, List.of(), weight)).iterator();
  }
}
