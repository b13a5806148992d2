package dev.paceline.formats.internal.arrow;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.formats.internal.typed.Values;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/** Reads the metadata of a file's messages, and notes where each array's buffers lie. */
final class Messages {
  private static final int TRAILER_BYTES = Integer.BYTES + ArrowFormat.MAGIC.length();

  private final DataFile file;
  private final List<ArrowField> fields = new ArrayList<>();
  private final Map<Long, ArrowDictionary> dictionaries = new HashMap<>();
  private final List<ArrowTable.Place> places = new ArrayList<>();
  private final List<ColumnarFile.Slice> slices = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private Messages(DataFile file) {
    this.file = file;
  }

  static ColumnarFile read(DataFile file) throws IOException {
    Messages messages = new Messages(file);
    if (messages.hasMagicAt(0)) {
      messages.readFile();
    } else {
      messages.readStream();
    }
    List<String> nanoseconds =
        messages.fields.stream().filter(ArrowField::hasNanoseconds).map(ArrowField::name).toList();
    if (!nanoseconds.isEmpty()) {
      messages.warnings.add(Values.nanosecondWarning(nanoseconds));
    }
    return new ArrowTable(messages.fields, messages.places, messages.slices, messages.warnings);
  }

  private boolean hasMagicAt(long position) throws IOException {
    return new String(file.read(position, ArrowFormat.MAGIC.length()), US_ASCII)
        .equals(ArrowFormat.MAGIC);
  }

  private void readFile() throws IOException {
    if (!hasMagicAt(file.size() - ArrowFormat.MAGIC.length())) {
      throw new IOException("it ends before its footer");
    }
    int length = intAt(file.size() - TRAILER_BYTES);
    Footer footer = Footer.getRootAsFooter(metadata(file.size() - TRAILER_BYTES - length, length));
    takeSchema(footer.schema());
    for (int i = 0; i < footer.dictionariesLength() + footer.recordBatchesLength(); i++) {
      Block block =
          i < footer.dictionariesLength()
              ? footer.dictionaries(i)
              : footer.recordBatches(i - footer.dictionariesLength());
      if (takeMessage(block.offset()) < 0) {
        throw new IOException("its footer points past its last message");
      }
    }
  }

  private void readStream() throws IOException {
    if (intAt(0) != ArrowFormat.MARKER) {
      throw new IOException("it does not start as an Arrow file or stream does");
    }
    long position = takeMessage(0);
    while (position > 0 && position != file.size()) {
      position = takeMessage(position);
    }
    if (position > 0) {
      warnings.add("the stream has no end mark, so it may be cut off between two batches.");
    }
  }

  /** Returns where the next message starts, or -1 at the end mark. */
  private long takeMessage(long position) throws IOException {
    // Before Arrow 0.15 there was no marker.
    long start = position + (intAt(position) == ArrowFormat.MARKER ? 2 : 1) * (long) Integer.BYTES;
    int length = intAt(start - Integer.BYTES);
    if (length == 0) {
      return -1;
    }
    Message message = Message.getRootAsMessage(metadata(start, length));
    long body = start + length;
    if (message.bodyLength() < 0 || message.bodyLength() > file.size() - body) {
      throw new EOFException();
    }
    switch (message.headerType()) {
      case MessageHeader.Schema -> takeSchema((Schema) message.header(new Schema()));
      case MessageHeader.DictionaryBatch ->
          takeDictionary((DictionaryBatch) message.header(new DictionaryBatch()), body);
      case MessageHeader.RecordBatch ->
          takeBatch((RecordBatch) message.header(new RecordBatch()), body);
      default -> throw new IOException("it has a message that is no part of a table");
    }
    return body + message.bodyLength();
  }

  private void takeSchema(Schema schema) throws IOException {
    if (schema.endianness() != Endianness.Little) {
      throw new UnsupportedOperationException("it is big-endian");
    }
    while (fields.size() < schema.fieldsLength()) {
      fields.add(ArrowField.of(schema.fields(fields.size()), 0));
    }
  }

  private void takeDictionary(DictionaryBatch batch, long body) throws IOException {
    ArrowField values =
        fields.stream()
            .flatMap(ArrowField::all)
            .map(ArrowField::dictionary)
            .filter(dictionary -> dictionary != null && dictionary.id() == batch.id())
            .findFirst()
            .orElseThrow(() -> new IOException("it has a dictionary of no column"))
            .values();
    ArrowArray array = new Locator(batch.data(), body).next(values);
    dictionaries.put(
        batch.id(),
        new ArrowDictionary(batch.isDelta() ? dictionaries.get(batch.id()) : null, array));
  }

  private void takeBatch(RecordBatch batch, long body) throws IOException {
    Locator locator = new Locator(batch, body);
    int rows = Codec.checkSize(batch.length() * Long.BYTES) / Long.BYTES;
    List<ArrowArray> arrays = new ArrayList<>();
    for (ArrowField field : fields) {
      arrays.add(locator.next(field));
    }
    // A packed buffer can only be read whole.
    int step = batch.compression() == null ? ColumnarFile.SLICE_ROWS : rows;
    for (int from = 0; from < rows; from += step) {
      int count = Math.min(step, rows - from);
      places.add(new ArrowTable.Place(arrays, from));
      slices.add(
          new ColumnarFile.Slice(
              count,
              arrays.stream()
                  .map(
                      array ->
                          ColumnarFile.Claim.ofShare(
                              count, rows, array.knownNulls(), null, array.bytes()))
                  .toList()));
    }
  }

  private int intAt(long position) throws IOException {
    return ByteBuffer.wrap(file.read(position, Integer.BYTES)).order(LITTLE_ENDIAN).getInt();
  }

  private ByteBuffer metadata(long position, int length) throws IOException {
    return ByteBuffer.wrap(
        file.read(position, length > file.size() ? length : Codec.checkSize(length)));
  }

  /** Deals out a batch's arrays and buffers, which it lists depth first. */
  private final class Locator {
    private final RecordBatch batch;
    private final long body;
    private final Codec codec;
    private int node;
    private int buffer;
    private int view;

    Locator(RecordBatch batch, long body) {
      this.batch = batch;
      this.body = body;
      codec =
          batch.compression() == null
              ? Codec.NONE
              : batch.compression().codec() == CompressionType.ZSTD ? Codec.ZSTD : Codec.LZ4_FRAME;
    }

    ArrowArray next(ArrowField field) throws IOException {
      var counts = batch.nodes(Objects.checkIndex(node++, batch.nodesLength()));
      List<ArrowArray.Buffer> buffers = new ArrayList<>();
      for (long left = bufferCount(field); left > 0; left--) {
        var span = batch.buffers(Objects.checkIndex(buffer++, batch.buffersLength()));
        buffers.add(new ArrowArray.Buffer(body + span.offset(), span.length(), codec));
      }
      List<ArrowArray> children = new ArrayList<>();
      for (ArrowField child : field.children()) {
        children.add(next(child));
      }
      ArrowField.Dictionary dictionary = field.dictionary();
      return new ArrowArray(
          field,
          Math.toIntExact(counts.length()),
          counts.nullCount(),
          buffers,
          children,
          dictionary == null ? null : dictionaries.get(dictionary.id()));
    }

    private long bufferCount(ArrowField field) {
      return switch (field.tag()) {
        case Type.Null, Type.RunEndEncoded -> 0;
        case Type.Struct_, Type.FixedSizeList -> 1;
        case Type.Union -> field.width() == 0 ? 1 : 2;
        case Type.Utf8,
            Type.Binary,
            Type.LargeUtf8,
            Type.LargeBinary,
            Type.ListView,
            Type.LargeListView ->
            3;
        case Type.Utf8View, Type.BinaryView -> 2 + batch.variadicBufferCounts(view++);
        default -> 2;
      };
    }
  }
}
