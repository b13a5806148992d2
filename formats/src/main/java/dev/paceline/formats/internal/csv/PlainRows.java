package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.text.FieldBlock;

/**
 * The short cut past the {@link Tokenizer} for the usual row: one line, with a value in its first
 * field, as many fields as the table, and no quote except around a whole field.
 */
final class PlainRows {
  private final Window window;
  private final boolean applies;
  private final int delimiter;
  private final int quote;
  private final int comment;

  PlainRows(Window window, Dialect dialect) {
    this.window = window;
    byte[] bytes = dialect.delimiter().getBytes(UTF_8);
    applies =
        bytes.length <= 1
            && dialect.lineEnd() == Dialect.LineEnd.ANY
            && dialect.trim() == Dialect.Trim.NONE
            && (dialect.escape() == dialect.quote() || dialect.escape() == Dialect.NONE);
    delimiter = bytes.length == 0 ? Dialect.NONE : bytes[0];
    quote = dialect.quote();
    comment = dialect.comment();
  }

  /**
   * Reads the next row into the block, after its last one, which it leaves uncounted. Returns false
   * and consumes nothing if the row is not plain, or not wholly in the window.
   */
  boolean read(FieldBlock block) {
    byte[] bytes = window.bytes;
    int[] bounds = block.bounds;
    int start = window.position;
    int out = block.rows * block.stride;
    int lastOut = out + block.stride - 2;
    int lastMark = window.limit - 2;
    int first = bytes[start];
    if (!applies
        || start > lastMark
        || lastOut >= bounds.length
        || (first & 0xFF) <= ' '
        || first == delimiter
        || first == comment) {
      return false;
    }
    long[] marks = window.marks;
    int word = start >>> 6;
    long bits = marks[word] & (-1L << start);
    int closingQuote = 0;
    int unlessEmptyText = -1;
    while (true) {
      while (bits == 0) {
        bits = marks[++word];
      }
      int mark = (word << 6) + Long.numberOfTrailingZeros(bits);
      bits &= bits - 1;
      int found = bytes[mark];
      if (mark > lastMark) {
        return false;
      }
      if (found == delimiter || found == '\n' || found == '\r') {
        bounds[out] = (start + closingQuote) & unlessEmptyText;
        bounds[out + 1] = (mark - closingQuote) & unlessEmptyText;
        if (found != delimiter || out == lastOut) {
          return found != delimiter && out == lastOut && consumeLineEnd(mark);
        }
        out += 2;
        start = mark + 1;
        closingQuote = 0;
        unlessEmptyText = -1;
      } else if (found == quote) {
        int close = mark == start ? closeOf(mark) : -1;
        if (close < 0) {
          return false;
        }
        closingQuote = 1;
        unlessEmptyText = close == mark + 1 ? FieldBlock.EMPTY_TEXT : -1;
        word = (close + 1) >>> 6;
        bits = marks[word] & (-1L << (close + 1));
      }
    }
  }

  /** The quote that ends a field with no line break or other quote in it, or -1. */
  private int closeOf(int open) {
    byte[] bytes = window.bytes;
    int at = window.nextMark(open + 1);
    while (at < window.limit && bytes[at] == delimiter) {
      at = window.nextMark(at + 1);
    }
    int next = bytes[at + 1];
    boolean closes = at < window.limit && bytes[at] == quote;
    return closes && (next == delimiter || next == '\n' || next == '\r') ? at : -1;
  }

  private boolean consumeLineEnd(int at) {
    window.position = at + (window.bytes[at] == '\r' && window.bytes[at + 1] == '\n' ? 2 : 1);
    return true;
  }
}
