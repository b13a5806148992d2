package dev.paceline.formats.internal.csv;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.text.Spelling;
import java.io.Serializable;

/**
 * Why a row cannot be read.
 *
 * @param reason a sentence without its full stop
 * @param advice what to try, apart from skipping the row
 */
public record Fault(long line, ErrorCode code, String reason, String advice)
    implements Serializable {
  static Fault of(Tokenizer.Outcome outcome, long line) {
    String quoteAdvice =
        "Close or double the quote, or set quote => '' if the file has no quoted fields";
    return switch (outcome) {
      case UNCLOSED_QUOTE ->
          malformed(
              line,
              "a quoted field opens here and is not closed before the file ends or within 32 MB",
              quoteAdvice);
      case TEXT_AFTER_QUOTE ->
          malformed(
              line,
              "a quoted field opens here, but the quote that would close it is followed by more"
                  + " text",
              quoteAdvice);
      case TOO_LONG ->
          new Fault(
              line,
              ErrorCode.LIMIT_EXCEEDED,
              "the row is longer than the limit of 32 MB",
              "Check the options line_end and encoding");
      case TOO_MANY_FIELDS ->
          new Fault(
              line,
              ErrorCode.LIMIT_EXCEEDED,
              "the row has more than the limit of 100,000 columns",
              "Check the options delimiter and line_end");
      case ROW, NEEDS_INPUT, END -> throw new IllegalArgumentException(outcome + " is no fault");
    };
  }

  static Fault extraFields(long line, int fields, Layout layout, String extra) {
    boolean named = layout.headerRows() > 0;
    return malformed(
        line,
        "the row has %d fields, but %s %d; the first extra one is '%s'"
            .formatted(fields, named ? "the header has" : "the table has", layout.width(), extra),
        "Quote any value that holds the delimiter, or name all columns with the option names");
  }

  static Fault misfit(long line, String column, String value, DataType type) {
    return new Fault(
        line,
        ErrorCode.INVALID_CAST,
        "column \"%s\": cannot read '%s' as %s".formatted(column, value, type),
        "Declare the column as VARCHAR to keep it"
            + (Spelling.giving(type) == Spelling.DATES
                ? ", or set date_order or date_format"
                : ""));
  }

  static Fault notUtf8(long line) {
    return malformed(
        line, "the text is not valid UTF-8", "Set the option encoding to the file's character set");
  }

  private static Fault malformed(long line, String reason, String advice) {
    return new Fault(line, ErrorCode.MALFORMED_FILE, reason, advice);
  }

  Fault after(long lines) {
    return new Fault(line + lines, code, reason, advice);
  }

  QueryException toException(SourceFile file, boolean skippable) {
    return new QueryException(
        code,
        "%s line %d: %s. %s.%s"
            .formatted(
                file.name(),
                line,
                reason,
                advice,
                skippable ? " With on_error => 'skip', such rows are set aside." : ""));
  }
}
