package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.text.FieldBlock;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Cuts the rows of a {@link Window} into fields, without copying them.
 *
 * <p>Quoting follows RFC 4180, with two allowances: a quote inside an unquoted field is an ordinary
 * character, and so are the quotes of a field such as {@code "Driftwood" (live)}, provided that
 * they enclose no delimiter or line break.
 */
final class Tokenizer {
  static final int MAX_FIELDS = 100_000;

  /** What came of an attempt to read a row. After a fault, {@link #skipFault} moves on. */
  enum Outcome {
    ROW,
    /** The window ends inside the row. */
    NEEDS_INPUT,
    END,
    UNCLOSED_QUOTE,
    TEXT_AFTER_QUOTE,
    TOO_LONG,
    TOO_MANY_FIELDS
  }

  /** From {@link #readQuoted}: {@link #stop} says why there is no field. */
  private static final int STOPPED = -1;

  /** From {@link #readQuoted}: the field is not quoted after all. */
  private static final int UNQUOTED = -2;

  private final Window window;
  private final byte[] delimiter;
  private final int delimiterStart;
  private final int quote;
  private final int escape;
  private final int comment;
  private final Dialect.LineEnd lineEnd;
  private final Dialect.Trim trim;
  private final boolean usual;
  private final boolean spacesAreFree;
  private final BitSet escapedFields = new BitSet();
  private Outcome stop = Outcome.END;
  private int faultIndex;

  /** The lines that have been consumed. */
  long lines;

  /** The last row's number of fields, which is zero for a comment. */
  int fields;

  /** The line breaks inside the last row; after a fault, those before the faulty field. */
  int innerBreaks;

  int quotedFields;

  /** Whether the last row had a field that starts with a quote but is not quoted. */
  boolean hadStrayQuote;

  /** Whether a backslash stood before a quote in one of the last row's quoted fields. */
  boolean hadBackslashQuote;

  Tokenizer(Window window, Dialect dialect) {
    this.window = window;
    delimiter = dialect.delimiter().getBytes(UTF_8);
    delimiterStart = delimiter.length == 0 ? Dialect.NONE : delimiter[0];
    quote = dialect.quote();
    escape = dialect.escape() == quote ? Dialect.NONE : dialect.escape();
    comment = dialect.comment();
    lineEnd = dialect.lineEnd();
    trim = dialect.trim();
    usual = delimiter.length <= 1 && lineEnd == Dialect.LineEnd.ANY;
    spacesAreFree = delimiterStart != ' ';
  }

  /** Reads the next row into the block, after its last one, which it leaves uncounted. */
  Outcome read(FieldBlock block) {
    byte[] bytes = window.bytes;
    int limit = window.limit;
    int at = window.position;
    if (at >= limit) {
      return window.ended ? Outcome.END : Outcome.NEEDS_INPUT;
    }
    innerBreaks = 0;
    quotedFields = 0;
    hadStrayQuote = false;
    hadBackslashQuote = false;
    escapedFields.clear();
    int first = block.rows * block.stride;
    int out = first;
    int end = bytes[at] == comment ? endOfLine(at) : STOPPED;
    for (boolean more = end < 0; more; out += 2) {
      if (out == block.bounds.length && !grow(block, out - first)) {
        return fault(Outcome.TOO_MANY_FIELDS, at);
      }
      if (trim != Dialect.Trim.NONE) {
        at = skipSpaces(at);
      }
      end = bytes[at] == quote && at < limit ? readQuoted(at, block.bounds, out, first) : UNQUOTED;
      if (end == UNQUOTED) {
        end = endOfUnquoted(at);
        block.bounds[out] = at;
        block.bounds[out + 1] = trim == Dialect.Trim.BOTH ? beforeSpaces(at, end) : end;
      } else if (end == STOPPED) {
        return stop;
      }
      more = end < limit && bytes[end] == delimiterStart;
      at = end + delimiter.length;
    }
    fields = (out - first) / 2;
    return fields > MAX_FIELDS
        ? fault(Outcome.TOO_MANY_FIELDS, end)
        : finishRow(end, block.bounds, first);
  }

  private Outcome finishRow(int end, int[] bounds, int first) {
    // A carriage return at the limit may be half of a line end.
    if (end + 1 >= window.limit && !window.ended) {
      return needsInput(Outcome.TOO_LONG, window.limit);
    }
    for (int i = escapedFields.nextSetBit(0); i >= 0; i = escapedFields.nextSetBit(i + 1)) {
      bounds[first + i + 1] = unescape(bounds[first + i], bounds[first + i + 1]);
    }
    window.position = end == window.limit ? end : end + sizeOfLineEnd(end);
    lines += innerBreaks + 1;
    return Outcome.ROW;
  }

  private static boolean grow(FieldBlock block, int boundsOfRow) {
    if (boundsOfRow > 2 * MAX_FIELDS) {
      return false;
    }
    block.bounds = Arrays.copyOf(block.bounds, Math.max(256, 2 * block.bounds.length));
    return true;
  }

  private int endOfUnquoted(int from) {
    int at = window.nextMark(from);
    while (at < window.limit && !endsField(at)) {
      at = window.nextMark(at + 1);
    }
    return at;
  }

  private boolean endsField(int at) {
    byte found = window.bytes[at];
    if (usual) {
      return found == delimiterStart || found == '\n' || found == '\r';
    }
    int end = Math.min(at + delimiter.length, window.limit);
    return sizeOfLineEnd(at) > 0
        || (found == delimiterStart
            && Arrays.equals(window.bytes, at, end, delimiter, 0, delimiter.length));
  }

  /** Zero if no line ends at the index. */
  private int sizeOfLineEnd(int at) {
    byte found = window.bytes[at];
    boolean pair = found == '\r' && at + 1 < window.limit && window.bytes[at + 1] == '\n';
    return switch (lineEnd) {
      case ANY -> pair ? 2 : found == '\n' || found == '\r' ? 1 : 0;
      case CRLF -> pair ? 2 : 0;
      case LF -> found == '\n' ? 1 : 0;
      case CR -> found == '\r' ? 1 : 0;
    };
  }

  /** Returns the index after the field, {@link #STOPPED} or {@link #UNQUOTED}. */
  private int readQuoted(int open, int[] bounds, int out, int first) {
    byte[] bytes = window.bytes;
    int breaks = 0;
    boolean escaped = escape != Dialect.NONE;
    int close = window.nextMark(open + 1);
    for (int step; close < window.limit; close = window.nextMark(close + step)) {
      step = 1;
      if (bytes[close] == quote) {
        hadBackslashQuote |= bytes[close - 1] == '\\';
        if (escape == Dialect.NONE || !isEscaped(open, close)) {
          if (close + 1 == window.limit || bytes[close + 1] != quote) {
            break;
          }
          escaped = true;
          step = 2;
        }
      } else if (bytes[close] != delimiterStart && sizeOfLineEnd(close) > 0) {
        breaks++;
        step = sizeOfLineEnd(close);
      }
    }
    if (close == window.limit) {
      stop =
          window.ended
              ? fault(Outcome.UNCLOSED_QUOTE, open)
              : needsInput(Outcome.UNCLOSED_QUOTE, open);
      return STOPPED;
    }
    int end = skipSpaces(close + 1);
    if (end < window.limit && !endsField(end)) {
      return afterEarlyClose(open, close, end);
    }
    boolean empty = close == open + 1;
    bounds[out] = empty ? FieldBlock.EMPTY_TEXT : open + 1;
    bounds[out + 1] = empty ? FieldBlock.EMPTY_TEXT : close;
    if (escaped) {
      escapedFields.set(out - first);
    }
    innerBreaks += breaks;
    quotedFields++;
    return end;
  }

  /** Decides about a field whose closing quote is followed by more text. */
  private int afterEarlyClose(int open, int close, int text) {
    if (!window.ended && window.limit - text < Dialect.MAX_DELIMITER_BYTES) {
      stop = needsInput(Outcome.TOO_LONG, open);
      return STOPPED;
    }
    if (endOfUnquoted(open) < close) {
      stop = fault(Outcome.TEXT_AFTER_QUOTE, open);
      return STOPPED;
    }
    hadStrayQuote = true;
    return UNQUOTED;
  }

  private boolean isEscaped(int open, int index) {
    int at = index;
    while (at - 1 > open && window.bytes[at - 1] == escape) {
      at--;
    }
    return (index - at) % 2 == 1;
  }

  /** Works in place, and returns the field's new end. */
  private int unescape(int from, int to) {
    byte[] bytes = window.bytes;
    int out = from;
    for (int at = from; at < to; at++) {
      boolean prefix =
          at + 1 < to
              && (bytes[at] == quote
                  || (bytes[at] == escape && (bytes[at + 1] == quote || bytes[at + 1] == escape)));
      at += prefix ? 1 : 0;
      bytes[out++] = bytes[at];
    }
    return out;
  }

  private int skipSpaces(int from) {
    int at = from;
    while (window.bytes[at] == ' ' && at < window.limit && spacesAreFree) {
      at++;
    }
    return at;
  }

  private int beforeSpaces(int from, int to) {
    int end = to;
    while (end > from && window.bytes[end - 1] == ' ') {
      end--;
    }
    return end;
  }

  private int endOfLine(int from) {
    int at = window.nextMark(from);
    while (at < window.limit && sizeOfLineEnd(at) == 0) {
      at = window.nextMark(at + 1);
    }
    return at;
  }

  private Outcome needsInput(Outcome ifExhausted, int index) {
    return window.isExhausted() ? fault(ifExhausted, index) : Outcome.NEEDS_INPUT;
  }

  private Outcome fault(Outcome outcome, int index) {
    faultIndex = index;
    return outcome;
  }

  /** Moves on to the line after the one on which the last fault starts. */
  void skipFault() throws IOException {
    window.position = Math.max(window.position, Math.min(faultIndex, window.limit - 1));
    lines += innerBreaks;
    skipLine();
  }

  /** Consumes the rest of a line, however long, with no regard for quotes. */
  boolean skipLine() throws IOException {
    while (true) {
      int end = window.position < window.limit ? endOfLine(window.position) : window.limit;
      if (end + 1 < window.limit || window.ended) {
        boolean any = window.position < window.limit;
        window.position = end == window.limit ? end : end + sizeOfLineEnd(end);
        lines += any ? 1 : 0;
        return any;
      }
      window.position = Math.max(window.position, window.limit - 1);
      window.slide();
    }
  }
}
