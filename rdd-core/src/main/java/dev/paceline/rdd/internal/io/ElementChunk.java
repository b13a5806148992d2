package dev.paceline.rdd.internal.io;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** An immutable run of elements: the unit in which they are cached, shuffled and spilled. */
public sealed interface ElementChunk {

  int count();

  /** Returns the elements, in an array that the caller must not change. */
  @Nullable Object[] elements(Codec codec);

  /** Returns the elements in serialized form. */
  byte[] encoded(Codec codec);

  /** Returns what the chunk takes from the memory budget. */
  long memoryBytes();

  default long diskBytes() {
    return 0;
  }

  /** Elements held by reference. */
  final class Live implements ElementChunk {
    private final @Nullable Object[] elements;
    private final long memoryBytes;

    public Live(@Nullable Object[] elements, long memoryBytes) {
      this.elements = elements;
      this.memoryBytes = memoryBytes;
    }

    @Override
    public int count() {
      return elements.length;
    }

    @Override
    public @Nullable Object[] elements(Codec codec) {
      return elements;
    }

    @Override
    public byte[] encoded(Codec codec) {
      return codec.encode(elements);
    }

    @Override
    public long memoryBytes() {
      return memoryBytes;
    }
  }

  /** Serialized elements, on the heap or off it. */
  record Serialized(ByteBuffer buffer, int count) implements ElementChunk {
    public static Serialized of(ElementChunk chunk, Codec codec, boolean offHeap) {
      byte[] bytes = chunk.encoded(codec);
      return new Serialized(
          offHeap ? ByteBuffer.allocateDirect(bytes.length).put(0, bytes) : ByteBuffer.wrap(bytes),
          chunk.count());
    }

    @Override
    public @Nullable Object[] elements(Codec codec) {
      return codec.decode(encoded(codec), count);
    }

    @Override
    @SuppressWarnings("ByteBufferBackingArray") // A heap buffer wraps exactly its array.
    public byte[] encoded(Codec codec) {
      if (buffer.hasArray()) {
        return buffer.array();
      }
      byte[] bytes = new byte[buffer.capacity()];
      buffer.get(0, bytes);
      return bytes;
    }

    @Override
    public long memoryBytes() {
      return buffer.capacity();
    }
  }

  /**
   * Serialized elements in a scratch file. Each read opens the file anew, so there is no handle to
   * leak or share, and throws {@link DataLostException} unless the bytes are those written.
   */
  record OnDisk(Path file, long offset, int length, int checksum, int count)
      implements ElementChunk {
    @Override
    public @Nullable Object[] elements(Codec codec) {
      return codec.decode(encoded(codec), count);
    }

    @Override
    public byte[] encoded(Codec codec) {
      return read();
    }

    public byte[] read() {
      byte[] bytes = new byte[length];
      try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
        FaultPoint.READ_SCRATCH.reach(file);
        in.seek(offset);
        in.readFully(bytes);
      } catch (IOException e) {
        throw new DataLostException(file, "cannot be read", e);
      }
      if (checksumOf(bytes) != checksum) {
        throw new DataLostException(file, "is damaged", null);
      }
      return bytes;
    }

    @Override
    public long memoryBytes() {
      return 0;
    }

    @Override
    public long diskBytes() {
      return length;
    }
  }

  static int checksumOf(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
