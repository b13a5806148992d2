package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.Texts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Util;

/** Writes one column of one row group: a dictionary if its values repeat, pages and statistics. */
final class ColumnEncoder {
  private static final int PAGE_ROWS = 1 << 15;
  private static final int PAGE_BYTES = 1 << 20;

  private final OutputStream out;
  private final long start;
  private final Field field;
  private final CompressionCodec codec;
  private long packedBytes;
  private long unpackedBytes;

  ColumnEncoder(OutputStream out, long start, Field field, CompressionCodec codec) {
    this.out = out;
    this.start = start;
    this.field = field;
    this.codec = codec;
  }

  ColumnMetaData write(Column column) throws IOException {
    DataType type = field.type();
    Column values =
        type.equals(DataType.BOOLEAN)
            ? StoredTypes.bytes(column, type)
            : Texts.encodedIfRepetitive(StoredTypes.bytes(column, type));
    Encoding encoding =
        values instanceof DictionaryColumn ? Encoding.RLE_DICTIONARY : Encoding.PLAIN;
    if (values instanceof DictionaryColumn encoded) {
      TextColumn entries = encoded.dictionary();
      page(
          new PageHeader()
              .setType(PageType.DICTIONARY_PAGE)
              .setDictionary_page_header(
                  new DictionaryPageHeader(entries.length(), Encoding.PLAIN)),
          plain(entries));
    }
    long firstDataPage = start + packedBytes;
    for (int from = 0; from < values.length(); ) {
      int to = pageEnd(values, from);
      dataPage(values.slice(from, to), encoding);
      from = to;
    }
    ColumnMetaData metadata =
        new ColumnMetaData(
                StoredTypes.physical(type),
                Stream.of(Encoding.PLAIN, Encoding.RLE, encoding).distinct().toList(),
                List.of(field.name()),
                codec,
                column.length(),
                unpackedBytes,
                packedBytes,
                firstDataPage)
            .setStatistics(statistics(column));
    return firstDataPage == start ? metadata : metadata.setDictionary_page_offset(start);
  }

  private static int pageEnd(Column values, int from) {
    int to = Math.min(values.length(), from + PAGE_ROWS);
    while (values instanceof TextColumn flat
        && to - from > 1
        && flat.offsets()[to] - flat.offsets()[from] > PAGE_BYTES) {
      to = (from + to) / 2;
    }
    return to;
  }

  private void dataPage(Column values, Encoding encoding) throws IOException {
    int[] levels = new int[values.length()];
    int[] present = new int[values.length()];
    int count = 0;
    for (int row = 0; row < levels.length; row++) {
      levels[row] = values.isNull(row) ? 0 : 1;
      present[count] = row;
      count += levels[row];
    }
    Column dense = count == levels.length ? values : values.gather(present, count);
    byte[] definitions = Rle.encode(levels, levels.length, 1);
    byte[] body =
        dense instanceof DictionaryColumn encoded ? codes(encoded) : plain((TextColumn) dense);
    page(
        new PageHeader()
            .setType(PageType.DATA_PAGE)
            .setData_page_header(
                new DataPageHeader(levels.length, encoding, Encoding.RLE, Encoding.RLE)),
        ByteBuffer.allocate(Integer.BYTES + definitions.length + body.length)
            .order(LITTLE_ENDIAN)
            .putInt(definitions.length)
            .put(definitions)
            .put(body)
            .array());
  }

  private static byte[] codes(DictionaryColumn column) {
    int width = Math.max(1, Rle.width(column.dictionary().length() - 1));
    int[] codes = new int[column.length()];
    Arrays.setAll(codes, column::code);
    byte[] runs = Rle.encode(codes, codes.length, width);
    return ByteBuffer.allocate(1 + runs.length).put((byte) width).put(runs).array();
  }

  private byte[] plain(TextColumn values) {
    int[] offsets = values.offsets();
    int count = values.length();
    if (field.type().equals(DataType.BOOLEAN)) {
      byte[] bits = new byte[(count + 7) / Byte.SIZE];
      for (int row = 0; row < count; row++) {
        bits[row >>> 3] |= (byte) (values.bytes()[offsets[row]] << (row & 7));
      }
      return bits;
    }
    if (!field.type().equals(DataType.VARCHAR)) {
      return Arrays.copyOfRange(values.bytes(), offsets[0], offsets[count]);
    }
    ByteBuffer texts =
        ByteBuffer.allocate(offsets[count] - offsets[0] + count * Integer.BYTES)
            .order(LITTLE_ENDIAN);
    for (int row = 0; row < count; row++) {
      int length = offsets[row + 1] - offsets[row];
      texts.putInt(length).put(values.bytes(), offsets[row], length);
    }
    return texts.array();
  }

  private void page(PageHeader header, byte[] body) throws IOException {
    byte[] packed =
        (codec == CompressionCodec.UNCOMPRESSED ? Codec.NONE : Codec.valueOf(codec.name()))
            .pack(body);
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    Util.writePageHeader(
        header
            .setUncompressed_page_size(body.length)
            .setCompressed_page_size(packed.length)
            .setCrc(Page.checksum(packed, packed.length)),
        head);
    head.writeTo(out);
    out.write(packed);
    packedBytes += head.size() + packed.length;
    unpackedBytes += head.size() + body.length;
  }

  private Statistics statistics(Column column) {
    Statistics statistics = new Statistics().setNull_count(column.nullCount());
    ValueRange range = ColumnSummary.of(column, field.type()).range();
    if (range == null) {
      return statistics;
    }
    if (!field.type().isFloating()) {
      return statistics.setMin_value(bound(range.min())).setMax_value(bound(range.max()));
    }
    // Readers take zeros of both signs for equal, and cannot tell from bounds that there is a NaN.
    double min = ((Number) range.min()).doubleValue();
    double max = ((Number) range.max()).doubleValue();
    return Double.isNaN(max)
        ? statistics
        : statistics.setMin_value(bound(min == 0 ? -0.0 : min)).setMax_value(bound(max + 0.0));
  }

  private byte[] bound(Object value) {
    TextColumn one =
        StoredTypes.bytes(
            Batch.ofRows(List.of(field.type()), List.of(List.of(value))).column(0), field.type());
    return Arrays.copyOf(one.bytes(), one.offsets()[1]);
  }
}
