package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.Texts;
import java.io.EOFException;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.jspecify.annotations.Nullable;

/** A page of a stored column, and how it is decoded. Thread-safe. */
final class Page {
  /**
   * A decoded page. The levels are left out unless the column lies in a group or repeats.
   *
   * @param column a value for each entry, which is null unless the entry is fully defined
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Entries(Column column, int @Nullable [] repetitions, int @Nullable [] definitions) {}

  /** The three sections of a data page, unpacked. */
  private record Sections(
      ByteBuffer repetitions, ByteBuffer definitions, ByteBuffer values, Encoding encoding) {}

  private final Node leaf;
  private final CompressionCodec codec;
  private final PageHeader header;
  private final long position;
  private final long firstRow;

  /** Some writers put millions of rows in one page, which many slices then share. */
  private volatile SoftReference<@Nullable Entries> kept = new SoftReference<>(null);

  Page(Node leaf, CompressionCodec codec, PageHeader header, long position, long firstRow) {
    this.leaf = leaf;
    this.codec = codec;
    this.header = header;
    this.position = position;
    this.firstRow = firstRow;
  }

  PageHeader header() {
    return header;
  }

  /** The number of rows that start before this page. */
  long firstRow() {
    return firstRow;
  }

  long end() {
    return position + Integer.toUnsignedLong(header.compressed_page_size);
  }

  int count() throws IOException {
    int count =
        switch (header.type) {
          case DATA_PAGE -> header.data_page_header.num_values;
          case DATA_PAGE_V2 -> header.data_page_header_v2.num_values;
          case DICTIONARY_PAGE -> header.dictionary_page_header.num_values;
          case INDEX_PAGE -> 0;
        };
    // A few bytes can stand for any number of equal values.
    Codec.checkSize((long) count * Long.BYTES);
    return count;
  }

  int rowsStarted(DataFile file) throws IOException {
    if (leaf.repetition() == 0) {
      return count();
    }
    try (PageBuffers buffers = PageBuffers.borrow()) {
      return occurrences(
          Rle.decode(sections(file, buffers).repetitions, Rle.width(leaf.repetition()), count()),
          0);
    }
  }

  Entries decode(DataFile file, @Nullable Column dictionary, boolean keep) throws IOException {
    Entries entries = kept.get();
    if (entries == null) {
      try (PageBuffers buffers = PageBuffers.borrow()) {
        entries =
            header.isSetDictionary_page_header()
                ? decodeDictionary(file, buffers)
                : decode(sections(file, buffers), dictionary, buffers);
      }
    }
    if (keep) {
      kept = new SoftReference<>(entries);
    }
    return entries;
  }

  private Entries decodeDictionary(DataFile file, PageBuffers buffers) throws IOException {
    LeafType type = leaf.leafType();
    ByteBuffer values = unpack(stored(file, buffers), buffers);
    return new Entries(
        type.convert(ValueDecoder.plain(type, values, count(), buffers)), null, null);
  }

  private Entries decode(Sections page, @Nullable Column dictionary, PageBuffers buffers)
      throws IOException {
    int count = count();
    int full = leaf.definition();
    int[] repetitions =
        leaf.repetition() == 0
            ? null
            : Rle.decode(page.repetitions, Rle.width(leaf.repetition()), count);
    int[] definitions =
        full == 0 || Rle.isOneRun(page.definitions, Rle.width(full), full, count)
            ? null
            : Rle.decode(page.definitions, Rle.width(full), count);
    int present = definitions == null ? count : occurrences(definitions, full);
    DataType type = leaf.leafType().type();
    if (present == 0) {
      return new Entries(Columns.nulls(type, count), repetitions, definitions);
    }
    if (type.equals(DataType.NULL)) {
      throw new IOException("it has values but no type");
    }
    Column values = values(page, dictionary, present, buffers);
    return new Entries(
        definitions == null || present == count ? values : spread(values, type, definitions, full),
        repetitions,
        definitions);
  }

  private Column values(Sections page, @Nullable Column dictionary, int count, PageBuffers buffers)
      throws IOException {
    LeafType type = leaf.leafType();
    if (page.encoding != Encoding.RLE_DICTIONARY && page.encoding != Encoding.PLAIN_DICTIONARY) {
      return Texts.encodedIfRepetitive(
          type.convert(ValueDecoder.decode(type, page.encoding, page.values, count, buffers)));
    }
    if (dictionary == null) {
      throw new IOException("its dictionary is missing");
    }
    int[] codes = buffers.ints(count);
    Rle.decode(page.values, page.values.get(), count, codes);
    return dictionary instanceof TextColumn texts
        ? new DictionaryColumn(narrowed(codes, count, texts.length()), texts)
        : dictionary.gather(codes, count);
  }

  private static IntegerColumn narrowed(int[] codes, int count, int entries) throws IOException {
    int signs = 0;
    for (int i = 0; i < count; i++) {
      signs |= codes[i] | (entries - 1 - codes[i]);
    }
    if (signs < 0) {
      throw new IOException("a code lies outside its dictionary");
    }
    return ValueDecoder.narrowed(codes, count, entries - 1);
  }

  private static int occurrences(int[] levels, int wanted) {
    int count = 0;
    for (int level : levels) {
      count += level == wanted ? 1 : 0;
    }
    return count;
  }

  /** Puts nulls among the values. */
  private static Column spread(Column values, DataType type, int[] definitions, int full) {
    if (values instanceof DictionaryColumn encoded) {
      return new DictionaryColumn(
          (IntegerColumn) spread(encoded.codes(), DataType.INTEGER, definitions, full),
          encoded.dictionary());
    }
    int[] rows = new int[definitions.length];
    for (int row = 0, next = 0; row < rows.length; row++) {
      rows[row] = definitions[row] == full ? next++ : values.length();
    }
    return Columns.concat(type, List.of(values, Columns.nulls(type, 1))).gather(rows, rows.length);
  }

  private Sections sections(DataFile file, PageBuffers buffers) throws IOException {
    ByteBuffer stored = stored(file, buffers);
    if (header.isSetData_page_header_v2()) {
      DataPageHeaderV2 second = header.data_page_header_v2;
      ByteBuffer repetitions = ValueDecoder.take(stored, second.repetition_levels_byte_length);
      ByteBuffer definitions = ValueDecoder.take(stored, second.definition_levels_byte_length);
      return new Sections(
          repetitions,
          definitions,
          second.is_compressed ? unpack(stored, buffers) : stored,
          second.encoding);
    }
    ByteBuffer all = unpack(stored, buffers);
    ByteBuffer repetitions =
        levels(all, leaf.repetition(), header.data_page_header.repetition_level_encoding);
    ByteBuffer definitions =
        levels(all, leaf.definition(), header.data_page_header.definition_level_encoding);
    return new Sections(repetitions, definitions, all, header.data_page_header.encoding);
  }

  private static ByteBuffer levels(ByteBuffer page, int highest, Encoding encoding)
      throws IOException {
    if (highest > 0 && encoding != Encoding.RLE) {
      throw new IOException("its levels have the retired encoding " + encoding);
    }
    return ValueDecoder.take(page, highest == 0 ? 0 : page.getInt());
  }

  private ByteBuffer stored(DataFile file, PageBuffers buffers) throws IOException {
    int length = Codec.checkSize(header.compressed_page_size);
    if (end() > file.size()) {
      throw new EOFException();
    }
    byte[] bytes = buffers.stored(length);
    file.read(position, length, bytes);
    if (header.isSetCrc() && checksum(bytes, length) != header.crc) {
      throw new IOException("the page at byte " + position + " fails its checksum");
    }
    return ByteBuffer.wrap(bytes, 0, length).order(LITTLE_ENDIAN);
  }

  static int checksum(byte[] bytes, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }

  /** Unpacks what remains of the stored bytes. */
  private ByteBuffer unpack(ByteBuffer stored, PageBuffers buffers) throws IOException {
    int size = Codec.checkSize((long) header.uncompressed_page_size - stored.position());
    int from = stored.arrayOffset() + stored.position();
    int to = from + stored.remaining();
    if (codec == CompressionCodec.LZ4) {
      byte[] packed = Arrays.copyOfRange(stored.array(), from, to);
      return ByteBuffer.wrap(HadoopLz4.unpack(packed, size)).order(LITTLE_ENDIAN);
    }
    Codec packing =
        switch (codec) {
          case UNCOMPRESSED -> Codec.NONE;
          case SNAPPY -> Codec.SNAPPY;
          case GZIP -> Codec.GZIP;
          case ZSTD -> Codec.ZSTD;
          case LZ4_RAW -> Codec.LZ4_BLOCK;
          default ->
              throw new UnsupportedOperationException(
                  "it is compressed with " + codec + ". Write it with snappy, zstd, gzip or lz4");
        };
    byte[] bytes = buffers.unpacked(size);
    packing.unpack(stored.array(), from, to, bytes, size);
    return ByteBuffer.wrap(bytes, 0, size).order(LITTLE_ENDIAN);
  }
}
