package dev.paceline.rdd.internal.io;

import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Compresses another codec's output: its length in four bytes, then one LZ4 block. */
record Lz4Codec(Codec plain) implements Codec {
  @Override
  public byte[] encode(@Nullable Object[] elements) {
    byte[] raw = plain.encode(elements);
    Lz4Compressor compressor = new Lz4Compressor();
    int room = compressor.maxCompressedLength(raw.length);
    byte[] packed = new byte[Integer.BYTES + room];
    ByteBuffer.wrap(packed).putInt(raw.length);
    int length = compressor.compress(raw, 0, raw.length, packed, Integer.BYTES, room);
    return Arrays.copyOf(packed, Integer.BYTES + length);
  }

  @Override
  public @Nullable Object[] decode(byte[] bytes, int count) {
    byte[] raw = new byte[ByteBuffer.wrap(bytes).getInt()];
    new Lz4Decompressor()
        .decompress(bytes, Integer.BYTES, bytes.length - Integer.BYTES, raw, 0, raw.length);
    return plain.decode(raw, count);
  }
}
