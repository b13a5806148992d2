package dev.paceline.formats.internal.csv;

/** Guesses from the quotes that lie ahead whether a line starts inside a quoted field. */
final class QuoteContext {
  private QuoteContext() {}

  /**
   * The window's position, which is the start of a line; or if that seems to be inside a quoted
   * field, the start of the first line after it that is not.
   */
  static int afterOpenField(Window window, Dialect dialect) {
    byte[] bytes = window.bytes;
    boolean inside = startsInside(window, dialect);
    for (int at = window.position; inside && at < window.limit; at++) {
      if (isQuote(bytes, at, dialect)) {
        return endOfRow(window, dialect, at + 1);
      }
    }
    return window.position;
  }

  private static int endOfRow(Window window, Dialect dialect, int from) {
    byte[] bytes = window.bytes;
    boolean inside = false;
    for (int at = from; at + 1 < window.limit; at++) {
      inside ^= isQuote(bytes, at, dialect);
      if (!inside && (bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n'))) {
        return at + 1;
      }
    }
    return window.position;
  }

  /**
   * A quote after text closes a field, and one before text opens it; a doubled quote does both. The
   * first such quote and the number of quotes before it give the answer.
   */
  private static boolean startsInside(Window window, Dialect dialect) {
    byte[] bytes = window.bytes;
    boolean flipped = false;
    for (int at = window.position; at + 1 < window.limit; at++) {
      if (isQuote(bytes, at, dialect)) {
        boolean closes = isText(bytes[at - 1], dialect);
        if (closes || isText(bytes[at + 1], dialect)) {
          return closes != flipped;
        }
        flipped = !flipped;
      }
    }
    return false;
  }

  private static boolean isQuote(byte[] bytes, int at, Dialect dialect) {
    return bytes[at] == dialect.quote()
        && (dialect.escape() == dialect.quote() || bytes[at - 1] != dialect.escape());
  }

  private static boolean isText(byte found, Dialect dialect) {
    return found != dialect.quote()
        && found != '\r'
        && found != '\n'
        && found != ' '
        && dialect.delimiter().indexOf(found) < 0;
  }
}
