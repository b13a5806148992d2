package dev.paceline.formats.internal.source;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is read in blocks, and single bytes only for form's sake. */
abstract class BlockStream extends InputStream {
  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public abstract int read(byte[] into, int at, int length) throws IOException;
}
