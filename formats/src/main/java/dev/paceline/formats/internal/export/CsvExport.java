package dev.paceline.formats.internal.export;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows as UTF-8 CSV. Empty text is quoted, so that it reads back as other than null.
 *
 * <p>A row of only nulls would be a blank row, which readers skip. So one of its fields is written
 * as {@code ""}, which is null in any column but one of text.
 *
 * @param spreadsheetSafe whether text that a spreadsheet would run as a formula gets an apostrophe
 *     before it
 */
public record CsvExport(
    String delimiter, boolean header, String nullText, boolean spreadsheetSafe) {
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r\\n]|\\s*[=+\\-@\uFF1D\uFF0B\uFF0D\uFF20]");

  public CsvExport {
    if (delimiter.isEmpty()
        || delimiter.chars().anyMatch(c -> c == '"' || c == '\n' || c == '\r')) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "A delimiter cannot be empty, or hold a quote or a line break.");
    }
  }

  /** Writes and flushes the text. */
  public void write(Writer out, Schema schema, Iterator<Batch> rows, Consumer<String> warnings)
      throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setDelimiter(delimiter).get();
    for (int column = 0; header && column < schema.size(); column++) {
      cell(out, format, schema.field(column).name(), column == schema.size() - 1);
    }
    int quoted =
        IntStream.range(0, schema.size())
            .filter(column -> !schema.type(column).equals(DataType.VARCHAR))
            .findFirst()
            .orElse(0);
    long blankRows = 0;
    while (rows.hasNext()) {
      Batch batch = rows.next();
      for (int row = 0; row < batch.rowCount(); row++) {
        boolean blank = nullText.isBlank() && hasOnlyNulls(batch, row);
        blankRows += blank ? 1 : 0;
        for (int column = 0; column < schema.size(); column++) {
          Object value =
              (blank && column == quoted)
                  ? ""
                  : JavaValues.get(batch.column(column), schema.type(column), row);
          cell(out, format, value, column == schema.size() - 1);
        }
      }
    }
    out.flush();
    if (blankRows > 0 && schema.type(quoted).equals(DataType.VARCHAR)) {
      warnings.accept(
          "Rows of only nulls (%d) got empty text in \"%s\", as a blank row would be skipped. To keep the nulls, write with NULL 'NA' and read with null_values => 'NA'."
              .formatted(blankRows, schema.field(quoted).name()));
    }
  }

  private static boolean hasOnlyNulls(Batch batch, int row) {
    for (Column column : batch.columns()) {
      if (!column.isNull(row)) {
        return false;
      }
    }
    return true;
  }

  private void cell(Writer out, CSVFormat format, @Nullable Object value, boolean last)
      throws IOException {
    if (value == null) {
      out.write(nullText);
    } else {
      boolean disarm =
          spreadsheetSafe && value instanceof String text && FORMULA.matcher(text).lookingAt();
      // Commons CSV quotes empty text only in a record's first field, so each field poses as one.
      format.print((disarm ? "'" : "") + ValueText.format(value), out, /* newRecord= */ true);
    }
    out.write(last ? "\n" : delimiter);
  }
}
