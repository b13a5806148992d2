package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Spares;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Where the body of one message is laid out before it is written. It is used again for later
 * messages, or writing a table would leave garbage of the table's size.
 */
final class BodySpace implements AutoCloseable {
  private static final long MAX_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 128);

  private static final Spares<BodySpace> SPARE = new Spares<>();

  private byte[] bytes = {};
  private long wanted;

  static BodySpace borrow() {
    BodySpace used = SPARE.take();
    return used == null ? new BodySpace() : used;
  }

  /** Zeros, good until the space is closed. */
  ByteBuffer take(int length) {
    wanted += length;
    if (wanted > bytes.length) {
      return ByteBuffer.allocate(length);
    }
    int from = (int) wanted - length;
    Arrays.fill(bytes, from, from + length, (byte) 0);
    return ByteBuffer.wrap(bytes).slice(from, length);
  }

  /** Grows to hold a somewhat larger message than this one, as the next is likely to be alike. */
  @Override
  public void close() {
    if (wanted > bytes.length && bytes.length < MAX_BYTES) {
      bytes = new byte[(int) Math.min(MAX_BYTES, wanted + wanted / 4)];
    }
    wanted = 0;
    SPARE.keep(this);
  }
}
