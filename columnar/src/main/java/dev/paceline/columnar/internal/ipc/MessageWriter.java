package dev.paceline.columnar.internal.ipc;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextColumn;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;

/** Writes the messages of one stream, and remembers where they went for a file's footer. */
final class MessageWriter {
  /** Starts every message, before the length of its metadata. */
  static final int MARKER = -1;

  /** Where a message lies. Its metadata includes the marker and the length. */
  record Placement(long offset, int metadataLength, long bodyLength) {}

  /** What a footer says about the stream before it. */
  record Index(StoredSchema schema, List<Placement> dictionaries, List<Placement> batches) {}

  private final OutputStream out;
  private long position;

  MessageWriter(OutputStream out) {
    this.out = out;
  }

  Index writeStream(Schema schema, List<Batch> batches) throws IOException {
    List<List<Column>> columns = new ArrayList<>();
    List<StoredField> fields = new ArrayList<>();
    for (int index = 0; index < schema.size(); index++) {
      List<Column> parts = new ArrayList<>();
      for (Batch batch : batches) {
        parts.add(batch.column(index));
      }
      List<Column> alike =
          parts.isEmpty()
              ? List.of(Columns.nulls(schema.type(index), 0))
              : CommonEncoding.of(parts);
      long id = alike.get(0) instanceof DictionaryColumn ? index : StoredField.NO_DICTIONARY;
      fields.add(new StoredField(schema.field(index), Layout.of(alike.get(0)), id));
      columns.add(alike);
    }
    Index index = new Index(new StoredSchema(fields, true), new ArrayList<>(), new ArrayList<>());
    FlatBufferBuilder builder = new FlatBufferBuilder();
    writeMessage(builder, MessageHeader.Schema, index.schema().write(builder), List.of());
    for (int field = 0; field < fields.size(); field++) {
      if (columns.get(field).get(0) instanceof DictionaryColumn encoded) {
        index.dictionaries().add(writeDictionary(field, encoded.dictionary()));
      }
    }
    for (int batch = 0; batch < batches.size(); batch++) {
      try (BodySpace space = BodySpace.borrow()) {
        List<ArrayBytes> arrays = new ArrayList<>();
        for (List<Column> parts : columns) {
          arrays.add(ArrayBytes.of(parts.get(batch), space));
        }
        builder = new FlatBufferBuilder();
        int header = describe(builder, batches.get(batch).rowCount(), arrays);
        index.batches().add(writeMessage(builder, MessageHeader.RecordBatch, header, arrays));
      }
    }
    writeInt(MARKER);
    writeInt(0);
    return index;
  }

  void write(ByteBuffer bytes) throws IOException {
    out.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    position += bytes.remaining();
  }

  void writeInt(int value) throws IOException {
    write(ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN).putInt(0, value));
  }

  private Placement writeDictionary(long id, TextColumn entries) throws IOException {
    try (BodySpace space = BodySpace.borrow()) {
      List<ArrayBytes> arrays = List.of(ArrayBytes.of(entries, space));
      FlatBufferBuilder builder = new FlatBufferBuilder();
      int data = describe(builder, entries.length(), arrays);
      int header = DictionaryBatch.createDictionaryBatch(builder, id, data, false);
      return writeMessage(builder, MessageHeader.DictionaryBatch, header, arrays);
    }
  }

  /** Flatbuffers are built back to front, hence the descending loops. */
  private static int describe(FlatBufferBuilder builder, int rows, List<ArrayBytes> arrays) {
    RecordBatch.startNodesVector(builder, arrays.size());
    for (int index = arrays.size() - 1; index >= 0; index--) {
      FieldNode.createFieldNode(builder, rows, arrays.get(index).nullCount());
    }
    int nodes = builder.endVector();
    RecordBatch.startBuffersVector(
        builder, arrays.stream().mapToInt(array -> array.buffers().size()).sum());
    long start = bodyLength(arrays);
    for (int index = arrays.size() - 1; index >= 0; index--) {
      List<ArrayBytes.Span> buffers = arrays.get(index).buffers();
      start -= arrays.get(index).bytes().remaining();
      for (int buffer = buffers.size() - 1; buffer >= 0; buffer--) {
        ArrayBytes.Span span = buffers.get(buffer);
        Buffer.createBuffer(builder, start + span.offset(), span.length());
      }
    }
    return RecordBatch.createRecordBatch(builder, rows, nodes, builder.endVector(), 0, 0);
  }

  private Placement writeMessage(
      FlatBufferBuilder builder, byte type, int header, List<ArrayBytes> body) throws IOException {
    String checksums =
        body.stream().map(array -> Checksums.of(array.bytes())).collect(Collectors.joining());
    int custom =
        KeyValues.write(
            builder,
            Map.of(Checksums.ARRAYS_KEY, checksums, Checksums.SEAL_KEY, Checksums.BLANK_SEAL));
    long bodyLength = bodyLength(body);
    builder.finish(
        Message.createMessage(builder, MetadataVersion.V5, type, header, bodyLength, custom));
    byte[] unpadded = builder.sizedByteArray();
    ByteBuffer metadata =
        ByteBuffer.wrap(Arrays.copyOf(unpadded, (int) ArrayBytes.padded(unpadded.length)));
    Checksums.seal(metadata, Message.getRootAsMessage(metadata).customMetadataVector());

    Placement placement = new Placement(position, 8 + metadata.remaining(), bodyLength);
    writeInt(MARKER);
    writeInt(metadata.remaining());
    write(metadata);
    for (ArrayBytes array : body) {
      write(array.bytes());
    }
    return placement;
  }

  private static long bodyLength(List<ArrayBytes> arrays) {
    return arrays.stream().mapToLong(array -> array.bytes().remaining()).sum();
  }
}
