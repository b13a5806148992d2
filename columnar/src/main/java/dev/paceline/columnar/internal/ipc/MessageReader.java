package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/**
 * One message, whose metadata has been read and whose body is read an array at a time.
 *
 * <p>A wrong offset in unsealed metadata surfaces as a runtime exception, which the public entries
 * of this package turn into a {@link DamagedDataException}.
 */
final class MessageReader {
  private final ByteSource source;
  private final Message message;
  private final long bodyStart;
  private final boolean sealed;

  private MessageReader(ByteSource source, ByteBuffer metadata, long bodyStart)
      throws DamagedDataException {
    this.source = source;
    this.message = Message.getRootAsMessage(metadata);
    this.bodyStart = bodyStart;
    this.sealed = Checksums.checkSeal(metadata, message.customMetadataVector());
  }

  /** The message at a position, or null for the mark that ends a stream. */
  static @Nullable MessageReader at(ByteSource source, long position) throws IOException {
    ByteBuffer prefix = source.read(position, 8);
    if (prefix.getInt() != MessageWriter.MARKER) {
      throw new DamagedDataException("no message starts at byte " + position);
    }
    int length = prefix.getInt();
    return length == 0
        ? null
        : new MessageReader(source, source.read(position + 8, length), position + 8 + length);
  }

  long end() throws DamagedDataException {
    if (message.bodyLength() < 0) {
      throw new DamagedDataException("a message has a negative length");
    }
    return bodyStart + message.bodyLength();
  }

  boolean isDictionary() {
    return message.headerType() == MessageHeader.DictionaryBatch;
  }

  StoredSchema schema() throws DamagedDataException {
    expect(MessageHeader.Schema, false);
    var schema = new org.apache.arrow.flatbuf.Schema();
    message.header(schema);
    return StoredSchema.read(schema, sealed);
  }

  long dictionaryId(StoredSchema schema) throws DamagedDataException {
    return dictionaryBatch(schema).id();
  }

  TextColumn dictionary(StoredSchema schema) throws IOException {
    Column entries = array(dictionaryBatch(schema).data(), 0, 0, Layout.UTF8);
    return (TextColumn) (schema.sealed() ? entries : rebuilt(entries, DataType.VARCHAR));
  }

  int rowCount(StoredSchema schema) throws DamagedDataException {
    return Math.toIntExact(recordBatch(schema).length());
  }

  /** Reads one column, and nothing of the others. */
  Column column(StoredSchema schema, int index, @Nullable TextColumn dictionary)
      throws IOException {
    int firstBuffer = 0;
    for (StoredField earlier : schema.fields().subList(0, index)) {
      firstBuffer += earlier.layout().bufferCount();
    }
    StoredField field = schema.fields().get(index);
    Column column = array(recordBatch(schema), index, firstBuffer, field.layout());
    if (field.hasDictionary()) {
      if (dictionary == null) {
        throw new DamagedDataException("\"" + field.field().name() + "\" has no dictionary");
      }
      column = new DictionaryColumn((IntegerColumn) column, dictionary);
    }
    return schema.sealed() ? column : rebuilt(column, field.field().type());
  }

  /** Copying tries every offset and code of another writer, and zeroes the slots of its nulls. */
  private static Column rebuilt(Column column, DataType type) {
    ColumnBuilder builder = ColumnBuilder.of(type, column.length());
    builder.appendAll(column);
    return builder.build();
  }

  private Column array(RecordBatch batch, int index, int firstBuffer, Layout layout)
      throws IOException {
    int endBuffer = firstBuffer + layout.bufferCount();
    if (batch.compression() != null) {
      throw new DamagedDataException("it is compressed");
    }
    if (index >= batch.nodesLength()
        || endBuffer > batch.buffersLength()
        || batch.nodes(index).length() != batch.length()) {
      throw new DamagedDataException("a batch does not match its schema");
    }
    long start = batch.buffers(firstBuffer).offset();
    long end = start;
    List<ArrayBytes.Span> spans = new ArrayList<>();
    for (int at = firstBuffer; at < endBuffer; at++) {
      Buffer buffer = batch.buffers(at);
      spans.add(
          new ArrayBytes.Span(
              Math.toIntExact(buffer.offset() - start), Math.toIntExact(buffer.length())));
      end = Math.max(end, ArrayBytes.padded(buffer.offset() + buffer.length()));
    }
    String checksums = KeyValues.read(message.customMetadataVector()).get(Checksums.ARRAYS_KEY);
    ByteBuffer bytes = source.borrow(bodyStart + start, end - start);
    try {
      if (checksums != null && !Checksums.matches(bytes, checksums, index)) {
        throw new DamagedDataException("the values of a column do not match their checksum");
      }
      FieldNode node = batch.nodes(index);
      return new ArrayBytes(
              Math.toIntExact(node.length()), Math.toIntExact(node.nullCount()), bytes, spans)
          .toColumn(layout);
    } finally {
      source.giveBack(bytes);
    }
  }

  private RecordBatch recordBatch(StoredSchema schema) throws DamagedDataException {
    expect(MessageHeader.RecordBatch, schema.sealed());
    return (RecordBatch) message.header(new RecordBatch());
  }

  private DictionaryBatch dictionaryBatch(StoredSchema schema) throws DamagedDataException {
    expect(MessageHeader.DictionaryBatch, schema.sealed());
    DictionaryBatch batch = (DictionaryBatch) message.header(new DictionaryBatch());
    if (batch.isDelta()) {
      throw new DamagedDataException("it extends a dictionary");
    }
    return batch;
  }

  private void expect(byte type, boolean needsSeal) throws DamagedDataException {
    if (needsSeal && !sealed) {
      throw new DamagedDataException("a message has lost its checksum");
    }
    if (message.headerType() != type) {
      throw new DamagedDataException("a " + MessageHeader.name(type) + " message is missing");
    }
  }
}
