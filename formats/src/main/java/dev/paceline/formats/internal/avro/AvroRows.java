package dev.paceline.formats.internal.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.ColumnSpecs;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The records of a container file, block by block. The library's own reader of blocks would need
 * native code for two codecs, unpacks without a bound, and takes a file that is cut off for whole.
 */
final class AvroRows implements RowReader {
  private static final byte[] MAGIC = {'O', 'b', 'j', 1};
  private static final int SYNC_BYTES = 16;

  private final InputStream in;
  private final BinaryDecoder framing;
  private final String codec;
  private final byte[] sync = new byte[SYNC_BYTES];
  private final List<Schema.Field> fields;

  /** Of a file whose records may be null, and else none. */
  private final List<Schema> branches;

  private final AvroValues values = new AvroValues();
  private long leftInBlock;

  private AvroRows(InputStream in) throws IOException {
    this.in = in;
    framing = DecoderFactory.get().directBinaryDecoder(in, null);
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new IOException("it does not start as an Avro file does");
    }
    Map<String, String> header = new HashMap<>();
    for (long count = framing.readMapStart(); count > 0; count = framing.mapNext()) {
      for (long i = 0; i < count; i++) {
        header.put(new String(sizedBytes(), UTF_8), new String(sizedBytes(), UTF_8));
      }
    }
    framing.readFixed(sync);
    codec = header.getOrDefault("avro.codec", "null");
    Schema schema =
        new Schema.Parser(NameValidator.NO_VALIDATION)
            .setValidateDefaults(false)
            .parse(header.getOrDefault("avro.schema", ""));
    Schema record = recordIn(schema);
    fields = record == null ? List.of(new Schema.Field("value", schema)) : record.getFields();
    branches = record != null && schema.isUnion() ? schema.getTypes() : List.of();
  }

  /** The record that each of a file's values is, unless it is null. */
  private static @Nullable Schema recordIn(Schema schema) {
    List<Schema> kinds =
        (schema.isUnion() ? schema.getTypes() : List.of(schema))
            .stream().filter(kind -> kind.getType() != Schema.Type.NULL).toList();
    return kinds.size() == 1 && kinds.get(0).getType() == Schema.Type.RECORD ? kinds.get(0) : null;
  }

  static RowReader open(DataFile file) throws IOException {
    return new AvroRows(file.open());
  }

  @Override
  public List<ColumnSpec> columns() {
    return fields.stream()
        .map(field -> ColumnSpecs.of(field.name(), AvroValues.type(field.schema())))
        .toList();
  }

  @Override
  public @Nullable List<@Nullable Object> next() throws IOException {
    while (leftInBlock == 0) {
      values.requireEndOfBlock();
      in.mark(1);
      if (in.read() < 0) {
        return null;
      }
      in.reset();
      readBlock();
    }
    leftInBlock--;
    return branches.isEmpty() || values.branch(branches).getType() != Schema.Type.NULL
        ? values.row(fields)
        : Collections.nCopies(fields.size(), null);
  }

  private void readBlock() throws IOException {
    leftInBlock = framing.readLong();
    byte[] packed = sizedBytes();
    byte[] marker = new byte[SYNC_BYTES];
    framing.readFixed(marker);
    if (leftInBlock < 0 || leftInBlock > Integer.MAX_VALUE || !Arrays.equals(marker, sync)) {
      throw new IOException("a block does not end with the file's marker");
    }
    values.startBlock(unpack(packed));
  }

  private byte[] sizedBytes() throws IOException {
    int size = Codec.checkSize(framing.readLong());
    byte[] bytes = in.readNBytes(size);
    if (bytes.length < size) {
      throw new EOFException();
    }
    return bytes;
  }

  private byte[] unpack(byte[] packed) throws IOException {
    InputStream stream = new ByteArrayInputStream(packed);
    return switch (codec) {
      case "null" -> packed;
      case "deflate" -> inflate(stream);
      case "bzip2" -> Codec.drain(new BZip2CompressorInputStream(stream));
      case "zstandard" -> Codec.drain(new ZstdInputStream(stream));
      case "snappy" -> unpackSnappy(packed);
      default ->
          throw new UnsupportedOperationException(
              "it is compressed with "
                  + codec
                  + ". Write it with deflate, snappy, zstandard or bzip2");
    };
  }

  private static byte[] inflate(InputStream packed) throws IOException {
    Inflater inflater = new Inflater(/* nowrap= */ true);
    try {
      return Codec.drain(new InflaterInputStream(packed, inflater));
    } finally {
      inflater.end();
    }
  }

  private static byte[] unpackSnappy(byte[] packed) throws IOException {
    int end = packed.length - Integer.BYTES;
    byte[] bytes =
        Codec.SNAPPY.unpack(
            Arrays.copyOf(packed, end), 0, SnappyDecompressor.getUncompressedLength(packed, 0));
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    if ((int) checksum.getValue() != ByteBuffer.wrap(packed).getInt(end)) {
      throw new IOException("a block fails its checksum");
    }
    return bytes;
  }

  @Override
  public List<String> warnings() {
    return values.warnings();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
