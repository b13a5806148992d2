package dev.paceline.formats.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.RowWriter;
import dev.paceline.formats.internal.typed.JsonText;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes each row as an object on a line of its own, perhaps inside one array. */
final class JsonRowWriter implements RowWriter {
  private final JsonGenerator json;
  private final List<ColumnSpec> columns;
  private final boolean array;
  private boolean first = true;

  private JsonRowWriter(JsonGenerator json, List<ColumnSpec> columns, boolean array) {
    this.json = json;
    this.columns = columns;
    this.array = array;
  }

  static RowWriter start(OutputStream out, List<ColumnSpec> columns, boolean array)
      throws IOException {
    return new JsonRowWriter(JsonText.generator(out), columns, array);
  }

  @Override
  public void write(List<@Nullable Object> row) throws IOException {
    json.writeRaw(!array ? "" : first ? "[\n" : ",\n");
    first = false;
    json.writeStartObject();
    for (int column = 0; column < columns.size(); column++) {
      json.writeFieldName(columns.get(column).name());
      JsonText.write(json, row.get(column));
    }
    json.writeEndObject();
    json.writeRaw(array ? "" : "\n");
  }

  @Override
  public void finish() throws IOException {
    json.writeRaw(!array ? "" : first ? "[]\n" : "\n]\n");
    json.flush();
  }
}
