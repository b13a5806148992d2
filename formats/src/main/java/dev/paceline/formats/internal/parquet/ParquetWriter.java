package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ThisBuild;
import dev.paceline.formats.internal.typed.BatchWriter;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.formats.internal.typed.FormatOptions;
import dev.paceline.formats.internal.typed.Values;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;

/** Gathers batches into row groups, and ends the file with its footer. */
final class ParquetWriter implements BatchWriter {
  private static final int MAX_GROUP_ROWS = 1 << 24;
  private static final long MAX_GROUP_BYTES =
      Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 16);

  private final OutputStream out;
  private final Schema given;
  private final Schema schema;
  private final CompressionCodec codec;
  private final int groupRows;
  private final List<Batch> pending = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private int pendingRows;
  private long pendingBytes;
  private long position = ParquetFormat.MAGIC.length();

  private ParquetWriter(OutputStream out, Schema schema, Map<String, String> options) {
    this.out = out;
    this.given = schema;
    this.schema = Values.withoutIntervals(schema);
    String name =
        FormatOptions.choice(
            options, "compression", "snappy", "zstd", "gzip", "uncompressed", "none");
    codec =
        name.equals("none")
            ? CompressionCodec.UNCOMPRESSED
            : CompressionCodec.valueOf(name.toUpperCase(Locale.ROOT));
    groupRows =
        FormatOptions.number(options, "row_group_size", ColumnarFile.SLICE_ROWS, MAX_GROUP_ROWS);
  }

  static BatchWriter start(OutputStream out, Schema schema, Map<String, String> options)
      throws IOException {
    ParquetWriter writer = new ParquetWriter(out, schema, options);
    out.write(ParquetFormat.MAGIC.getBytes(US_ASCII));
    return writer;
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int from = 0; from < batch.rowCount(); ) {
      int to = Math.min(batch.rowCount(), from + groupRows - pendingRows);
      Batch part = Values.withoutIntervals(given, batch.slice(from, to));
      pending.add(part);
      pendingRows += to - from;
      pendingBytes += part.columns().stream().mapToLong(ParquetWriter::ownBytes).sum();
      if (pendingRows == groupRows || pendingBytes >= MAX_GROUP_BYTES) {
        writeGroup();
      }
      from = to;
    }
  }

  /** Many batches share a dictionary, so each counts only for its share of the entries. */
  private static long ownBytes(Column column) {
    return column instanceof DictionaryColumn encoded
        ? column.length() * (encoded.dictionary().sizeInBytes() / encoded.dictionary().length())
        : column.sizeInBytes();
  }

  private void writeGroup() throws IOException {
    Batch group = Batch.concat(schema.types(), pending);
    pending.clear();
    pendingRows = 0;
    pendingBytes = 0;
    List<ColumnChunk> chunks = new ArrayList<>();
    long start = position;
    long unpacked = 0;
    for (Field field : schema.fields()) {
      ColumnMetaData written =
          new ColumnEncoder(out, position, field, codec).write(group.column(chunks.size()));
      chunks.add(new ColumnChunk(0).setMeta_data(written));
      position += written.total_compressed_size;
      unpacked += written.total_uncompressed_size;
    }
    groups.add(
        new RowGroup(chunks, unpacked, group.rowCount())
            .setFile_offset(start)
            .setTotal_compressed_size(position - start));
  }

  @Override
  public void finish() throws IOException {
    if (pendingRows > 0) {
      writeGroup();
    }
    List<SchemaElement> elements = new ArrayList<>();
    elements.add(new SchemaElement("schema").setNum_children(schema.size()));
    schema.fields().forEach(field -> elements.add(StoredTypes.element(field)));
    FileMetaData metadata =
        new FileMetaData(
                1, elements, groups.stream().mapToLong(group -> group.num_rows).sum(), groups)
            // Readers ignore the statistics of text unless the writer's name has this form.
            .setCreated_by("Paceline version " + ThisBuild.VERSION + " (build 1)")
            .setColumn_orders(
                Collections.nCopies(schema.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder())));
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(metadata, footer);
    footer.writeTo(out);
    out.write(
        ByteBuffer.allocate(Integer.BYTES).order(LITTLE_ENDIAN).putInt(footer.size()).array());
    out.write(ParquetFormat.MAGIC.getBytes(US_ASCII));
  }
}
