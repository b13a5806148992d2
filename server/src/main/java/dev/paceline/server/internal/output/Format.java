package dev.paceline.server.internal.output;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.values.ColumnReader;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The ways to print a result. All of them stream. */
public enum Format {
  TABLE,
  CSV,
  JSON;

  /**
   * Prints a result and returns its number of rows. Nothing is printed if the first batch fails.
   *
   * @param width the columns that a table should fit in, if there is a limit
   */
  public long print(Cursor cursor, Writer out, OptionalInt width) throws IOException {
    Schema schema = cursor.heading().schema().orElseThrow();
    Batch batch = cursor.next();
    RowPrinter printer = printer(schema, out, width);
    List<ColumnReader> readers =
        schema.types().stream().map(type -> new ColumnReader(type, String.class)).toList();
    long rows = 0;
    for (; batch != null; batch = cursor.next()) {
      for (int column = 0; column < readers.size(); column++) {
        readers.get(column).moveTo(batch.column(column));
      }
      for (int row = 0; row < batch.rowCount(); row++) {
        List<@Nullable String> values = new ArrayList<>(readers.size());
        for (ColumnReader reader : readers) {
          values.add(reader.isNull(row) ? null : reader.getString(row));
        }
        printer.row(values);
      }
      rows += batch.rowCount();
      out.flush();
    }
    printer.end();
    out.flush();
    return rows;
  }

  /** For rows that are already text. */
  public RowPrinter printer(Schema schema, Writer out, OptionalInt width) throws IOException {
    return switch (this) {
      case TABLE -> new TablePrinter(schema, out, width);
      case CSV -> new CsvPrinter(schema, out);
      case JSON -> new JsonPrinter(schema, out);
    };
  }
}
