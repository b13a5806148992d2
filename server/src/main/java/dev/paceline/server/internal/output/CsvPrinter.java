package dev.paceline.server.internal.output;

import dev.paceline.columnar.internal.Schema;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RFC 4180 with line feeds. A null is an empty field, and empty text a pair of quotes. */
final class CsvPrinter implements RowPrinter {
  private final Writer out;
  private final StringBuilder line = new StringBuilder();

  CsvPrinter(Schema schema, Writer out) throws IOException {
    this.out = out;
    row(schema.names());
  }

  @Override
  public void row(List<? extends @Nullable String> values) throws IOException {
    line.setLength(0);
    for (int column = 0; column < values.size(); column++) {
      String value = values.get(column);
      line.append(column == 0 ? "" : ",");
      if (value != null && needsQuotes(value)) {
        line.append('"').append(value.replace("\"", "\"\"")).append('"');
      } else if (value != null) {
        line.append(value);
      }
    }
    out.append(line.append('\n'));
  }

  @Override
  public void end() {}

  private static boolean needsQuotes(String value) {
    for (int at = 0; at < value.length(); at++) {
      char character = value.charAt(at);
      if (character == ',' || character == '"' || character == '\n' || character == '\r') {
        return true;
      }
    }
    return value.isEmpty();
  }
}
