package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.ElementChunk;
import java.io.Serializable;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;

/**
 * A run of elements as one of Spark's records, so that its costs per record are paid once for
 * thousands. Objects stay objects until Spark moves the pack out of memory.
 */
public final class Pack implements Serializable, KnownSizeEstimation {
  private record Live(ElementChunk chunk, Codec codec) {}

  private final int count;
  private final byte[] bytes;
  private final transient @Nullable Live live;

  private Pack(int count, byte[] bytes, @Nullable Live live) {
    this.count = count;
    this.bytes = bytes;
    this.live = live;
  }

  static Pack encoded(ElementChunk chunk, Codec codec) {
    return new Pack(chunk.count(), chunk.encoded(codec), null);
  }

  static Pack live(ElementChunk chunk, Codec codec) {
    return new Pack(chunk.count(), new byte[0], new Live(chunk, codec));
  }

  /** The caller must not change the array. */
  public @Nullable Object[] elements(Codec codec) {
    return live == null ? codec.decode(bytes, count) : live.chunk.elements(codec);
  }

  @Override
  public long estimatedSize() {
    return live == null ? bytes.length : live.chunk.memoryBytes();
  }

  private Object writeReplace() {
    return live == null ? this : encoded(live.chunk, live.codec);
  }
}
