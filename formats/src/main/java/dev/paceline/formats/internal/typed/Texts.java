package dev.paceline.formats.internal.typed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.formats.internal.io.EightBytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Checks and encodes the text columns that files give. */
public final class Texts {
  private static final int MIN_ROWS_TO_ENCODE = 64;

  /** Text that has not begun to repeat by this many distinct values seldom will. */
  private static final int MAX_ENTRIES = 1 << 14;

  private static final int TRIAL_ROWS = 2048;

  /** Even {@link #MAX_ENTRIES} texts in random order repeat some 120 times in a trial. */
  private static final int MIN_REPEATS_IN_TRIAL = 32;

  private Texts() {}

  /** The engine's text functions rely on valid UTF-8, which a file only claims to hold. */
  public static TextColumn requireUtf8(TextColumn texts) throws IOException {
    byte[] bytes = texts.bytes();
    int[] offsets = texts.offsets();
    int end = offsets[texts.length()];
    if (isAscii(bytes, offsets[0], end)) {
      return texts;
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, offsets[0], end - offsets[0]));
      for (int row = 0; row < texts.length(); row++) {
        if (offsets[row] < end && (bytes[offsets[row]] & 0xC0) == 0x80) {
          throw new CharacterCodingException();
        }
      }
    } catch (CharacterCodingException e) {
      throw new IOException("it has text that is not UTF-8", e);
    }
    return texts;
  }

  public static String decode(byte[] bytes) throws IOException {
    return requireUtf8(new TextColumn(bytes, new int[] {0, bytes.length}, 1, null)).getString(0);
  }

  private static boolean isAscii(byte[] bytes, int from, int to) {
    long seen = 0;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      seen |= EightBytes.at(bytes, at);
    }
    return ((seen | EightBytes.partial(bytes, at, to)) & EightBytes.HIGH_BITS) == 0;
  }

  /** The column with a dictionary, if it is text whose values repeat enough to pay for one. */
  public static Column encodedIfRepetitive(Column column) {
    if (!(column instanceof TextColumn texts)
        || texts.length() < MIN_ROWS_TO_ENCODE
        || startsWithFreeText(texts)) {
      return column;
    }
    int limit = Math.min(MAX_ENTRIES, texts.length() / 4);
    TextInterner entries = new TextInterner();
    long[] codes = new long[texts.length()];
    int[] offsets = texts.offsets();
    for (int row = 0; row < codes.length && entries.size() <= limit; row++) {
      codes[row] =
          texts.isNull(row) ? 0 : entries.intern(texts.bytes(), offsets[row], offsets[row + 1]);
    }
    return entries.size() == 0 || entries.size() > limit
        ? column
        : new DictionaryColumn(
            IntegerColumn.narrowest(codes, codes.length, texts.validity()), entries.entries());
  }

  private static boolean startsWithFreeText(TextColumn texts) {
    if (texts.length() < MAX_ENTRIES) {
      return false;
    }
    TextInterner entries = new TextInterner();
    for (int row = 0; row < TRIAL_ROWS; row++) {
      entries.intern(texts.bytes(), texts.offsets()[row], texts.offsets()[row + 1]);
    }
    return entries.size() > TRIAL_ROWS - MIN_REPEATS_IN_TRIAL;
  }
}
