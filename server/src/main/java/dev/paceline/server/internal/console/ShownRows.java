package dev.paceline.server.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.jdbc.internal.service.Cursor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * As much of a result as a page gets.
 *
 * @param rows a JSON array of arrays. Values are text, as JavaScript would round a long number.
 * @param cut whether the result has more rows
 */
record ShownRows(List<ColumnInfo> columns, @JsonRawValue String rows, boolean cut) {
  static final int MAX_ROWS = 100_000;

  static ShownRows read(Cursor cursor, LongSupplier maxBytes) throws IOException {
    Schema schema = cursor.heading().schema().orElseThrow();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    boolean cut = false;
    try (JsonGenerator json = Json.MAPPER.createGenerator(bytes)) {
      json.writeStartArray();
      int count = 0;
      Batch batch;
      while (!cut && (batch = cursor.next()) != null) {
        for (int row = 0; row < batch.rowCount() && !cut; row++) {
          cut = count++ == MAX_ROWS || bytes.size() > maxBytes.getAsLong();
          if (!cut) {
            write(json, schema, batch, row);
          }
        }
      }
      json.writeEndArray();
    }
    return new ShownRows(ColumnInfo.allOf(schema), bytes.toString(UTF_8), cut);
  }

  private static void write(JsonGenerator json, Schema schema, Batch batch, int row)
      throws IOException {
    json.writeStartArray();
    for (int column = 0; column < schema.size(); column++) {
      Object value = JavaValues.get(batch.column(column), schema.type(column), row);
      json.writeString(value == null ? null : ValueText.format(value));
    }
    json.writeEndArray();
  }
}
