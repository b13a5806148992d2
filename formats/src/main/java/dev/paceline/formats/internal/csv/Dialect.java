package dev.paceline.formats.internal.csv;

import java.io.Serializable;

/**
 * How a file's text divides into rows and fields.
 *
 * @param delimiter empty if each row is one field
 * @param quote an ASCII character, or {@link #NONE}
 * @param escape what may stand before a quote in a quoted field, besides another quote
 * @param comment what starts a line that is skipped, or {@link #NONE}
 */
public record Dialect(
    String delimiter, int quote, int escape, int comment, LineEnd lineEnd, Trim trim)
    implements Serializable {
  /** Equal to no byte, signed or not. */
  static final int NONE = 256;

  static final int MAX_DELIMITER_BYTES = 16;

  /** What ends a row. */
  public enum LineEnd {
    ANY,
    LF,
    CRLF,
    CR
  }

  /** The spaces around unquoted fields that are not part of them. */
  public enum Trim {
    NONE,
    LEADING,
    BOTH
  }

  Dialect withQuoting(int quote, int escape) {
    return new Dialect(delimiter, quote, escape, comment, lineEnd, trim);
  }

  Dialect withTrim(Trim trim) {
    return new Dialect(delimiter, quote, escape, comment, lineEnd, trim);
  }

  /** Whether the file looks as if from where 1,5 and 31/12 are usual. */
  public boolean isContinental() {
    return delimiter.equals(";");
  }
}
