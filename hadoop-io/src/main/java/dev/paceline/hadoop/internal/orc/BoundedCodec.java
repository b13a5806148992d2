package dev.paceline.hadoop.internal.orc;

import dev.paceline.formats.internal.typed.Codec;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.orc.CompressionCodec;
import org.apache.orc.CompressionKind;
import org.apache.orc.impl.OrcCodecPool;

/**
 * One of ORC's codecs, which stops at the limit for a block. The library would unpack a footer, a
 * dictionary or a value to whatever size the file leads it to.
 */
final class BoundedCodec implements CompressionCodec {
  private final CompressionCodec codec;
  private long unpackedBytes;

  BoundedCodec(CompressionKind kind) {
    codec = OrcCodecPool.getCodec(kind);
  }

  @Override
  public void decompress(ByteBuffer in, ByteBuffer out) throws IOException {
    codec.decompress(in, out);
    unpackedBytes += out.remaining();
    Codec.checkSize(unpackedBytes);
  }

  /** Starts the count again, once what was unpacked has been passed on. */
  @Override
  public void reset() {
    unpackedBytes = 0;
  }

  @Override
  public boolean compress(ByteBuffer in, ByteBuffer out, ByteBuffer overflow, Options options)
      throws IOException {
    return codec.compress(in, out, overflow, options);
  }

  @Override
  public Options getDefaultOptions() {
    return codec.getDefaultOptions();
  }

  @Override
  public CompressionKind getKind() {
    return codec.getKind();
  }

  @Override
  public void destroy() {
    codec.destroy();
  }

  @Override
  public void close() {
    codec.close();
  }
}
