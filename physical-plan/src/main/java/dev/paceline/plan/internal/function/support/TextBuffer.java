package dev.paceline.plan.internal.function.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;

/** Where a function builds its text. The view that it gives is good until it is cleared. */
public final class TextBuffer {
  /** The longest text that a function may build, so that a slip cannot exhaust the heap. */
  public static final int MAX_BYTES = 64 << 20;

  private final Text view = new Text();
  private byte[] bytes = new byte[64];
  private int size;

  public TextBuffer clear() {
    size = 0;
    return this;
  }

  /** Makes room for more bytes and a word beyond them, and gives the array that holds them. */
  public byte[] reserve(long more) {
    if (more > bytes.length - Long.BYTES - size) {
      grow(more);
    }
    return bytes;
  }

  private void grow(long more) {
    if (more > MAX_BYTES - size) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "A function would give a text of more than 64 MB, which is the limit for one value.");
    }
    int capacity = (int) Math.min(MAX_BYTES, Math.max(2L * bytes.length, size + more));
    bytes = Arrays.copyOf(bytes, capacity + Long.BYTES);
  }

  public TextBuffer append(byte[] source, int from, int to) {
    byte[] target = reserve(to - from);
    if (to - from <= Long.BYTES && source.length - from >= Long.BYTES) {
      // Cheaper than the call, and there is always room for a whole word.
      Utf8.setWord(target, size, Utf8.word(source, from));
    } else {
      System.arraycopy(source, from, target, size, to - from);
    }
    size += to - from;
    return this;
  }

  public TextBuffer append(Text text) {
    return append(text.bytes(), text.start(), text.end());
  }

  public TextBuffer append(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    return append(encoded, 0, encoded.length);
  }

  public TextBuffer appendCodePoint(int codePoint) {
    reserve(4);
    if (codePoint < 0x80) {
      bytes[size++] = (byte) codePoint;
      return this;
    }
    int following = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
    bytes[size++] = (byte) ((0xFF80 >> following) | (codePoint >> (6 * following)));
    for (int shift = 6 * (following - 1); shift >= 0; shift -= 6) {
      bytes[size++] = (byte) (0x80 | ((codePoint >> shift) & 0x3F));
    }
    return this;
  }

  /** Appends a number, with zeros in front up to the given count of digits. */
  public TextBuffer appendNumber(long value, int minDigits) {
    reserve(20L + minDigits);
    if ((minDigits == 2 && value >= 0 && value < 100)
        || (minDigits == 4 && value >= 0 && value < 10_000)) {
      // The fields of a date, without a loop.
      if (minDigits == 4) {
        appendPair((int) value / 100);
      }
      appendPair((int) value % 100);
      return this;
    }
    if (value < 0) {
      bytes[size++] = '-';
    }
    // Negative, because the least long has no positive twin.
    long rest = value < 0 ? value : -value;
    int digits = 1;
    for (long bound = -10; digits < 19 && rest <= bound; bound *= 10) {
      digits++;
    }
    int first = size;
    size += Math.max(digits, minDigits);
    for (int at = size - 1; at >= first; at--) {
      bytes[at] = (byte) ('0' - rest % 10);
      rest /= 10;
    }
    return this;
  }

  private void appendPair(int value) {
    bytes[size] = (byte) ('0' + value / 10);
    bytes[size + 1] = (byte) ('0' + value % 10);
    size += 2;
  }

  public Text text() {
    return view.view(bytes, 0, size);
  }

  /** The first bytes of the array that {@link #reserve} gave, which the caller has filled. */
  public Text text(int filled) {
    size = filled;
    return text();
  }
}
