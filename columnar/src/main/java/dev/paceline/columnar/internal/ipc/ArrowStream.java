package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextColumn;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Batches in Arrow's IPC stream form, with checksums.
 *
 * <p>Encodings survive a round trip as far as one Arrow schema allows: a single batch comes back as
 * it was, and several come back in the widest encoding among them, sharing one dictionary.
 */
public record ArrowStream(Schema schema, List<Batch> batches) {
  public ArrowStream {
    batches = List.copyOf(batches);
  }

  /** Reads one stream, and leaves the buffer's position after its end. */
  public static ArrowStream read(ByteBuffer bytes) throws IOException {
    try {
      ByteSource source = ByteSource.of(bytes);
      MessageReader message = MessageReader.at(source, 0);
      if (message == null) {
        throw new DamagedDataException("it has no schema");
      }
      StoredSchema schema = message.schema();
      Map<Long, TextColumn> dictionaries = new HashMap<>();
      List<Batch> batches = new ArrayList<>();
      long position = message.end();
      while ((message = MessageReader.at(source, position)) != null) {
        if (message.isDictionary()) {
          dictionaries.put(message.dictionaryId(schema), message.dictionary(schema));
        } else {
          batches.add(readBatch(message, schema, dictionaries));
        }
        position = message.end();
      }
      bytes.position(bytes.position() + (int) position + 8);
      return new ArrowStream(schema.schema(), batches);
    } catch (RuntimeException e) {
      throw new DamagedDataException(e);
    }
  }

  /** Writes the whole stream. Does not flush or close. */
  public void writeTo(OutputStream out) throws IOException {
    new MessageWriter(out).writeStream(schema, batches);
  }

  private static Batch readBatch(
      MessageReader message, StoredSchema schema, Map<Long, TextColumn> dictionaries)
      throws IOException {
    List<Column> columns = new ArrayList<>();
    for (StoredField field : schema.fields()) {
      columns.add(message.column(schema, columns.size(), dictionaries.get(field.dictionaryId())));
    }
    return new Batch(columns, message.rowCount(schema));
  }
}
