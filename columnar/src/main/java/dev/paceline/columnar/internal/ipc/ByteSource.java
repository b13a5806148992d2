package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Capacity;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Bytes that can be read at any position, by several threads at once. */
interface ByteSource {
  /** Exactly the bytes asked for, little-endian, from position zero of the buffer. */
  ByteBuffer read(long position, long length) throws IOException;

  /**
   * As {@link #read}, but the buffer may be reused once it is {@linkplain #giveBack given back}.
   */
  default ByteBuffer borrow(long position, long length) throws IOException {
    return read(position, length);
  }

  default void giveBack(ByteBuffer borrowed) {}

  static ByteSource of(ByteBuffer bytes) {
    return (position, length) -> {
      checkRange(position, length, bytes.remaining());
      return bytes
          .slice(bytes.position() + (int) position, (int) length)
          .order(ByteOrder.LITTLE_ENDIAN);
    };
  }

  static void checkRange(long position, long length, long size) throws DamagedDataException {
    if (position < 0 || length < 0 || length > Math.min(Capacity.MAX, size - position)) {
      throw new DamagedDataException("it is cut short");
    }
  }
}
