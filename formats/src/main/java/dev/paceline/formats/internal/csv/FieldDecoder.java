package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.io.EightBytes;
import dev.paceline.formats.internal.text.FieldBlock;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Brings fields into valid UTF-8, and counts what it meets on the way. Serves one thread. */
final class FieldDecoder {
  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private static final byte[][] UTF8_OF_HIGH_BYTES =
      IntStream.range(0x80, 0x100).mapToObj(FieldDecoder::toUtf8).toArray(byte[][]::new);

  private final ByteEncoding encoding;
  private byte[] decoded = new byte[0];
  private int size;

  /** The characters beyond ASCII that were valid UTF-8. */
  long validCharacters;

  /** The bytes that were not. */
  long invalidBytes;

  FieldDecoder(ByteEncoding encoding) {
    this.encoding = encoding;
  }

  /** Like Windows itself, takes the five undefined bytes for the control codes of their numbers. */
  private static byte[] toUtf8(int value) {
    String text = new String(new byte[] {(byte) value}, WINDOWS_1252);
    return (text.equals("\ufffd") ? Character.toString(value) : text).getBytes(UTF_8);
  }

  /**
   * Moves the fields that need decoding to a copy of the block's buffer.
   *
   * @return the rows that had such a field
   */
  BitSet decode(FieldBlock block) {
    BitSet changedRows = new BitSet();
    byte[] bytes = block.bytes;
    int[] bounds = block.bounds;
    int used = block.rows * block.stride;
    for (int i = 0; i < used; i += 2) {
      if (!isSound(bytes, bounds[i], bounds[i + 1])) {
        if (changedRows.isEmpty()) {
          size = 0;
          append(bytes, 0, bytes.length);
        }
        changedRows.set(i / block.stride);
        int start = size;
        appendDecoded(bytes, bounds[i], bounds[i + 1]);
        bounds[i] = start;
        bounds[i + 1] = size;
      }
    }
    if (!changedRows.isEmpty()) {
      block.bytes = decoded;
    }
    return changedRows;
  }

  String toText(byte[] bytes, int from, int to) {
    if (isSound(bytes, from, to)) {
      return new String(bytes, from, to - from, UTF_8);
    }
    size = 0;
    appendDecoded(bytes, from, to);
    return new String(decoded, 0, size, UTF_8);
  }

  private boolean isSound(byte[] bytes, int from, int to) {
    int characters = 0;
    for (int at = from; at < to; ) {
      long high = EightBytes.at(bytes, at) & EightBytes.HIGH_BITS;
      at += Long.numberOfTrailingZeros(high) >>> 3;
      if (high != 0 && at < to) {
        int length = sequenceLength(bytes, at, to);
        if (length == 0) {
          return false;
        }
        characters++;
        at += length;
      }
    }
    validCharacters += characters;
    return true;
  }

  private void appendDecoded(byte[] bytes, int from, int to) {
    for (int at = from; at < to; ) {
      int length = bytes[at] >= 0 ? 1 : sequenceLength(bytes, at, to);
      if (length == 0) {
        byte[] character = UTF8_OF_HIGH_BYTES[bytes[at++] & 0x7F];
        append(character, 0, character.length);
        invalidBytes++;
      } else {
        append(bytes, at, length);
        validCharacters += length > 1 ? 1 : 0;
        at += length;
      }
    }
  }

  private void append(byte[] bytes, int from, int length) {
    int needed = size + length + FieldBlock.SLACK;
    if (needed > decoded.length) {
      decoded = Arrays.copyOf(decoded, needed + needed / 4);
    }
    System.arraycopy(bytes, from, decoded, size, length);
    size += length;
  }

  /** The length of the UTF-8 character at a byte beyond ASCII, or zero if there is none. */
  private int sequenceLength(byte[] bytes, int at, int to) {
    int lead = bytes[at] & 0xFF;
    int length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length == 0 || at + length > to || encoding == ByteEncoding.WINDOWS_1252) {
      return 0;
    }
    for (int i = 1; i < length; i++) {
      if ((bytes[at + i] & 0xC0) != 0x80) {
        return 0;
      }
    }
    int second = bytes[at + 1] & 0xFF;
    boolean overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    boolean noCharacter = (lead == 0xED && second > 0x9F) || (lead == 0xF4 && second > 0x8F);
    return overlong || noCharacter ? 0 : length;
  }
}
