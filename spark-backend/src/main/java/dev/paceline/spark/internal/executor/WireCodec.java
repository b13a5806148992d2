package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the engine's own elements on their way to the driver. Java serialization copies arrays of
 * numbers in bulk, and keeps a dictionary that several batches share as one.
 */
public record WireCodec(Wire wire) implements Codec {
  @Override
  public byte[] encode(@Nullable Object[] elements) {
    return wire.write(elements);
  }

  @Override
  public @Nullable Object[] decode(byte[] bytes, int count) {
    return Elements.cast(wire.read(bytes));
  }
}
