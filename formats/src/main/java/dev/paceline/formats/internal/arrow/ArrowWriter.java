package dev.paceline.formats.internal.arrow;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.typed.BatchWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;

/**
 * Writes batches as they come, in Arrow's own types. The column cache's writer cannot serve here:
 * it needs all batches first, and stores each type in whatever width its values allow.
 */
final class ArrowWriter implements BatchWriter {
  private record Placement(long offset, int metadataLength, long bodyLength) {}

  private static final int ALIGNMENT = 8;

  private final OutputStream out;
  private final Schema schema;
  private final boolean asFile;
  private final List<Placement> batches = new ArrayList<>();
  private long position;

  private ArrowWriter(OutputStream out, Schema schema, boolean asFile) {
    this.out = out;
    this.schema = schema;
    this.asFile = asFile;
  }

  static BatchWriter start(OutputStream out, Schema schema, boolean asFile) throws IOException {
    ArrowWriter writer = new ArrowWriter(out, schema, asFile);
    writer.writePadded(asFile ? ArrowFormat.MAGIC.getBytes(US_ASCII) : new byte[0]);
    FlatBufferBuilder builder = new FlatBufferBuilder();
    writer.writeMessage(
        builder, MessageHeader.Schema, WrittenTypes.schema(builder, schema), List.of());
    return writer;
  }

  /** Flatbuffers are built back to front, hence the descending loops. */
  @Override
  public void write(Batch batch) throws IOException {
    List<byte[]> buffers = new ArrayList<>();
    for (int column = 0; column < schema.size(); column++) {
      buffers.addAll(WrittenTypes.buffers(batch.column(column), schema.type(column)));
    }
    FlatBufferBuilder builder = new FlatBufferBuilder();
    RecordBatch.startNodesVector(builder, schema.size());
    for (int column = schema.size() - 1; column >= 0; column--) {
      FieldNode.createFieldNode(builder, batch.rowCount(), batch.column(column).nullCount());
    }
    int nodes = builder.endVector();
    RecordBatch.startBuffersVector(builder, buffers.size());
    long start = bodyLength(buffers);
    for (int buffer = buffers.size() - 1; buffer >= 0; buffer--) {
      start -= padded(buffers.get(buffer).length);
      Buffer.createBuffer(builder, start, buffers.get(buffer).length);
    }
    int header =
        RecordBatch.createRecordBatch(builder, batch.rowCount(), nodes, builder.endVector(), 0, 0);
    batches.add(writeMessage(builder, MessageHeader.RecordBatch, header, buffers));
  }

  @Override
  public void finish() throws IOException {
    writePadded(ints(ArrowFormat.MARKER, 0));
    if (!asFile) {
      return;
    }
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int fields = WrittenTypes.schema(builder, schema);
    Footer.startRecordBatchesVector(builder, batches.size());
    for (int batch = batches.size() - 1; batch >= 0; batch--) {
      Placement block = batches.get(batch);
      Block.createBlock(builder, block.offset, block.metadataLength, block.bodyLength);
    }
    builder.finish(
        Footer.createFooter(builder, MetadataVersion.V5, fields, 0, builder.endVector(), 0));
    byte[] footer = builder.sizedByteArray();
    out.write(footer);
    out.write(ints(footer.length));
    out.write(ArrowFormat.MAGIC.getBytes(US_ASCII));
  }

  private Placement writeMessage(
      FlatBufferBuilder builder, byte type, int header, List<byte[]> body) throws IOException {
    builder.finish(
        Message.createMessage(builder, MetadataVersion.V5, type, header, bodyLength(body), 0));
    byte[] metadata = builder.sizedByteArray();
    long start = position;
    writePadded(ints(ArrowFormat.MARKER, padded(metadata.length)));
    writePadded(metadata);
    Placement placement = new Placement(start, (int) (position - start), bodyLength(body));
    for (byte[] buffer : body) {
      writePadded(buffer);
    }
    return placement;
  }

  private void writePadded(byte[] bytes) throws IOException {
    out.write(bytes);
    out.write(new byte[padded(bytes.length) - bytes.length]);
    position += padded(bytes.length);
  }

  private static long bodyLength(List<byte[]> buffers) {
    return buffers.stream().mapToLong(buffer -> padded(buffer.length)).sum();
  }

  private static int padded(int length) {
    return (length + ALIGNMENT - 1) & -ALIGNMENT;
  }

  static byte[] ints(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Integer.BYTES).order(LITTLE_ENDIAN);
    bytes.asIntBuffer().put(values);
    return bytes.array();
  }
}
