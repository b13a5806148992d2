package dev.paceline.formats.internal.parquet;

import dev.paceline.formats.internal.typed.Codec;
import io.airlift.compress.lz4.Lz4HadoopStreams;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** The codec LZ4, under whose name Hadoop's writers frame their blocks and others do not. */
final class HadoopLz4 {
  private HadoopLz4() {}

  static byte[] unpack(byte[] stored, int size) throws IOException {
    ByteBuffer frame = ByteBuffer.wrap(stored);
    boolean framed =
        frame.remaining() >= 2 * Integer.BYTES
            && Integer.compareUnsigned(frame.getInt(), Codec.checkSize(size)) <= 0
            && Integer.compareUnsigned(frame.getInt(), frame.remaining()) <= 0;
    if (!framed) {
      return Codec.LZ4_BLOCK.unpack(stored, 0, size);
    }
    try (InputStream in =
        new Lz4HadoopStreams(Math.max(1, size))
            .createInputStream(new ByteArrayInputStream(stored))) {
      return Codec.NONE.unpack(in.readNBytes(size), 0, size);
    }
  }
}
