package dev.paceline.formats.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Capacity;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing buffer of numbers and texts, and the means to read them back. */
final class ByteSink {
  private ByteBuffer buffer = ByteBuffer.allocate(1024);

  /** Takes fewer bytes the nearer the number is to zero. */
  void putNumber(long value) {
    room(10);
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      buffer.put((byte) (rest | 0x80));
    }
    buffer.put((byte) rest);
  }

  static long readNumber(ByteBuffer in) {
    long bits = 0;
    byte next = -1;
    for (int shift = 0; next < 0; shift += 7) {
      next = in.get();
      bits |= (next & 0x7FL) << shift;
    }
    return (bits >>> 1) ^ -(bits & 1);
  }

  void putText(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    putBlock(bytes.length).put(bytes);
  }

  static String readText(ByteBuffer in) {
    return new String(readBytes(in), UTF_8);
  }

  /** Adds a run of bytes after its length, and returns it to be filled. */
  ByteBuffer putBlock(int size) {
    putNumber(size);
    room(size);
    return take(buffer, size);
  }

  static ByteBuffer readBlock(ByteBuffer in) {
    return take(in, Math.toIntExact(readNumber(in)));
  }

  static byte[] readBytes(ByteBuffer in) {
    ByteBuffer block = readBlock(in);
    byte[] bytes = new byte[block.remaining()];
    block.get(bytes);
    return bytes;
  }

  byte[] toArray() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private static ByteBuffer take(ByteBuffer from, int size) {
    ByteBuffer block = from.slice(from.position(), size).order(ByteOrder.LITTLE_ENDIAN);
    from.position(from.position() + size);
    return block;
  }

  private void room(int size) {
    if (buffer.remaining() < size) {
      int capacity = Capacity.grown(buffer.capacity(), (long) buffer.position() + size);
      buffer = ByteBuffer.allocate(capacity).put(buffer.flip());
    }
  }
}
