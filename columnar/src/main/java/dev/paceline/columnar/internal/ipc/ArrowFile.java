package dev.paceline.columnar.internal.ipc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextColumn;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.jspecify.annotations.Nullable;

/**
 * Batches in Arrow's IPC file form, from which one column of one batch can be read alone.
 *
 * <p>Whatever is read is checked against a checksum first. Encodings are kept as in an {@link
 * ArrowStream}. Thread-safe; the caller owns the channel, and closes it when done.
 */
public final class ArrowFile {
  private static final byte[] MAGIC = "ARROW1".getBytes(US_ASCII);
  private static final int TRAILER_BYTES = Integer.BYTES + MAGIC.length;

  private final ByteSource source;
  private final Footer footer;
  private final StoredSchema schema;
  private final Map<Long, TextColumn> dictionaries = new ConcurrentHashMap<>();
  private final Map<Long, MessageReader> messages = new ConcurrentHashMap<>();

  private ArrowFile(ByteSource source, ByteBuffer footerBytes) throws DamagedDataException {
    this.source = source;
    this.footer = Footer.getRootAsFooter(footerBytes);
    boolean sealed = Checksums.checkSeal(footerBytes, footer.customMetadataVector());
    this.schema = StoredSchema.read(footer.schema(), sealed);
  }

  /** Writes a whole file, in many small writes and a few large ones. Does not flush or close. */
  public static void write(Schema schema, List<Batch> batches, OutputStream out)
      throws IOException {
    MessageWriter writer = new MessageWriter(out);
    writer.write(ByteBuffer.wrap(Arrays.copyOf(MAGIC, 8)));
    MessageWriter.Index index = writer.writeStream(schema, batches);

    FlatBufferBuilder builder = new FlatBufferBuilder();
    int fields = index.schema().write(builder);
    int dictionaries = writeBlocks(builder, index.dictionaries());
    int records = writeBlocks(builder, index.batches());
    int custom = KeyValues.write(builder, Map.of(Checksums.SEAL_KEY, Checksums.BLANK_SEAL));
    builder.finish(
        Footer.createFooter(builder, MetadataVersion.V5, fields, dictionaries, records, custom));
    ByteBuffer footer = ByteBuffer.wrap(builder.sizedByteArray());
    Checksums.seal(footer, Footer.getRootAsFooter(footer).customMetadataVector());
    writer.write(footer);
    writer.writeInt(footer.remaining());
    writer.write(ByteBuffer.wrap(MAGIC));
  }

  /** Reads the footer, and no values yet. */
  public static ArrowFile open(FileChannel channel) throws IOException {
    long size = channel.size();
    ByteSource source = new FileSource(channel, size);
    ByteBuffer trailer = source.read(size - TRAILER_BYTES, TRAILER_BYTES);
    int footerLength = trailer.getInt();
    if (!trailer.equals(ByteBuffer.wrap(MAGIC))) {
      throw new DamagedDataException("it does not end as an Arrow file does");
    }
    ByteBuffer footer = source.read(size - TRAILER_BYTES - footerLength, footerLength);
    try {
      return new ArrowFile(source, footer);
    } catch (RuntimeException e) {
      throw new DamagedDataException(e);
    }
  }

  public Schema schema() {
    return schema.schema();
  }

  public int batchCount() {
    return footer.recordBatchesLength();
  }

  /** Reads one column of one batch. The batches of a column share its dictionary. */
  public Column readColumn(int batch, int column) throws IOException {
    Objects.checkIndex(batch, batchCount());
    StoredField field = schema.fields().get(column);
    try {
      TextColumn dictionary = field.hasDictionary() ? dictionary(field.dictionaryId()) : null;
      return message(footer.recordBatches(batch)).column(schema, column, dictionary);
    } catch (RuntimeException e) {
      throw new DamagedDataException(e);
    }
  }

  private @Nullable TextColumn dictionary(long id) throws IOException {
    for (int at = 0; !dictionaries.containsKey(id) && at < footer.dictionariesLength(); at++) {
      MessageReader message = message(footer.dictionaries(at));
      if (message.dictionaryId(schema) == id) {
        dictionaries.putIfAbsent(id, message.dictionary(schema));
      }
    }
    return dictionaries.get(id);
  }

  private MessageReader message(Block block) throws IOException {
    MessageReader message = messages.get(block.offset());
    if (message == null) {
      message = MessageReader.at(source, block.offset());
      if (message == null) {
        throw new DamagedDataException("its footer points past its last message");
      }
      messages.put(block.offset(), message);
    }
    return message;
  }

  private static int writeBlocks(FlatBufferBuilder builder, List<MessageWriter.Placement> blocks) {
    Footer.startRecordBatchesVector(builder, blocks.size());
    for (int index = blocks.size() - 1; index >= 0; index--) {
      MessageWriter.Placement block = blocks.get(index);
      Block.createBlock(builder, block.offset(), block.metadataLength(), block.bodyLength());
    }
    return builder.endVector();
  }
}
