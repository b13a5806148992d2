package dev.paceline.formats.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/**
 * Re-encodes text as UTF-8. Unlike a Reader, it can say on which line the text stopped being valid.
 */
final class Utf8Transcoder extends BlockStream {
  /** Bytes that are no text in the character set. */
  static final class BadTextException extends IOException {

    BadTextException(long line, Charset charset) {
      super("line %d: the text is not valid %s".formatted(line, charset.name()));
    }
  }

  private static final int BLOCK = 1 << 14;

  private final InputStream source;
  private final CharsetDecoder decoder;
  private final ByteBuffer input = ByteBuffer.allocate(BLOCK);
  private final CharBuffer characters;
  private ByteBuffer output = ByteBuffer.allocate(0);
  private boolean ended;
  private long line = 1;

  Utf8Transcoder(InputStream source, Charset charset) {
    this.source = source;
    this.decoder = charset.newDecoder();
    this.characters =
        CharBuffer.allocate((int) Math.ceil(BLOCK * (double) decoder.maxCharsPerByte()));
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    while (!output.hasRemaining() && !ended) {
      transcodeBlock();
    }
    int count = Math.min(length, output.remaining());
    output.get(into, at, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  private void transcodeBlock() throws IOException {
    int count = source.readNBytes(input.array(), input.position(), input.remaining());
    ended = count < input.remaining();
    input.position(input.position() + count).flip();
    CoderResult result = decoder.decode(input, characters.clear(), ended);
    input.compact();
    String text = characters.flip().toString();
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      line++;
    }
    if (result.isError()) {
      throw new BadTextException(line, decoder.charset());
    }
    output = ByteBuffer.wrap(text.getBytes(UTF_8));
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
