package dev.paceline.formats.internal.typed;

import io.airlift.compress.Compressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdCompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/** Packs and unpacks the blocks inside a file, in plain Java and within a bound. Thread-safe. */
public enum Codec {
  NONE,
  SNAPPY,
  GZIP,
  ZSTD,
  LZ4_BLOCK,
  LZ4_FRAME;

  /** The most that one block may unpack to, whatever a file claims. */
  public static final int MAX_BLOCK_BYTES =
      (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);

  /** Unpacks the bytes from an offset to the end, which must give exactly {@code size} bytes. */
  public byte[] unpack(byte[] packed, int from, long size) throws IOException {
    byte[] unpacked = new byte[checkSize(size)];
    unpack(packed, from, packed.length, unpacked, unpacked.length);
    return unpacked;
  }

  /** Unpacks a range of bytes into the start of an array. It must give exactly {@code size}. */
  public void unpack(byte[] packed, int from, int to, byte[] into, int size) throws IOException {
    if (size == 0) {
      return;
    }
    int length = to - from;
    int unpacked =
        switch (this) {
          case NONE -> fill(new ByteArrayInputStream(packed, from, length), into, size);
          case SNAPPY -> new SnappyDecompressor().decompress(packed, from, length, into, 0, size);
          case ZSTD -> new ZstdDecompressor().decompress(packed, from, length, into, 0, size);
          case LZ4_BLOCK -> new Lz4Decompressor().decompress(packed, from, length, into, 0, size);
          case GZIP ->
              fill(
                  new GZIPInputStream(new ByteArrayInputStream(packed, from, length), 1 << 16),
                  into,
                  size);
          case LZ4_FRAME ->
              fill(
                  new FramedLZ4CompressorInputStream(
                      new ByteArrayInputStream(packed, from, length), true),
                  into,
                  size);
        };
    if (unpacked != size) {
      throw new IOException("a block does not unpack to the size that is recorded for it");
    }
  }

  /** Unpacks a block whose size is not recorded. */
  public static byte[] drain(InputStream unpacking) throws IOException {
    try (unpacking) {
      byte[] bytes = unpacking.readNBytes(MAX_BLOCK_BYTES + 1);
      checkSize(bytes.length);
      return bytes;
    }
  }

  /** Refuses a size that a file claims for something that must be in memory at once. */
  public static int checkSize(long size) throws IOException {
    if (size < 0) {
      throw new IOException("a block has a negative size");
    }
    if (size > MAX_BLOCK_BYTES) {
      throw new TooLargeException(
          "one block takes more than %d MB unpacked. The limit is 1 GB, or a quarter of the heap if that is less"
              .formatted(MAX_BLOCK_BYTES >> 20));
    }
    return (int) size;
  }

  public byte[] pack(byte[] bytes) throws IOException {
    return switch (this) {
      case NONE -> bytes;
      case SNAPPY -> pack(new SnappyCompressor(), bytes);
      case ZSTD -> pack(new ZstdCompressor(), bytes);
      case GZIP -> {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
          out.write(bytes);
        }
        yield packed.toByteArray();
      }
      case LZ4_BLOCK, LZ4_FRAME -> throw new IllegalStateException("LZ4 is only read");
    };
  }

  private static byte[] pack(Compressor compressor, byte[] bytes) {
    byte[] packed = new byte[compressor.maxCompressedLength(bytes.length)];
    return Arrays.copyOf(
        packed, compressor.compress(bytes, 0, bytes.length, packed, 0, packed.length));
  }

  /** Returns the bytes that the stream has, or one more than {@code size} if it has more. */
  private static int fill(InputStream unpacking, byte[] into, int size) throws IOException {
    try (unpacking) {
      return unpacking.readNBytes(into, 0, size) + (unpacking.read() < 0 ? 0 : 1);
    }
  }
}
