package dev.paceline.rdd.internal.io;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Compresses another codec's output: its length in four bytes, then one LZ4 block. */
public record Lz4Codec(Codec plain) implements Codec {
  @Override
  public byte[] encode(@Nullable Object[] elements) {
    byte[] raw = plain.encode(elements);
    byte[] packed = new byte[Integer.BYTES + Lz4.room(raw.length)];
    ByteBuffer.wrap(packed).putInt(raw.length);
    return Arrays.copyOf(packed, Lz4.compress(raw, packed, Integer.BYTES));
  }

  @Override
  public @Nullable Object[] decode(byte[] bytes, int count) {
    byte[] raw = new byte[ByteBuffer.wrap(bytes).getInt()];
    Lz4.decompress(bytes, Integer.BYTES, raw);
    return plain.decode(raw, count);
  }
}
