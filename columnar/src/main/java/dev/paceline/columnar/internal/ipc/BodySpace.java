package dev.paceline.columnar.internal.ipc;

import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Where the body of one message is laid out before it is written. It is used again for later
 * messages, or writing a table would leave garbage of the table's size.
 */
final class BodySpace implements AutoCloseable {
  private static final long MAX_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 128);

  /** As many as threads have written at once. */
  private static final Deque<SoftReference<BodySpace>> SPARE = new ConcurrentLinkedDeque<>();

  private byte[] bytes = {};
  private long wanted;

  static BodySpace borrow() {
    SoftReference<BodySpace> spare = SPARE.poll();
    BodySpace used = spare == null ? null : spare.get();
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
    SPARE.push(new SoftReference<>(this));
  }
}
