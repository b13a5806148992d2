package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.formats.internal.typed.TooLargeException;
import dev.paceline.formats.internal.typed.Values;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Reads a file's footer, and works out what its statistics prove. */
final class Footer {
  private static final int TRAILER_BYTES = 8;
  private static final int MAX_FOOTER_BYTES = 256 << 20;

  /** A row group is cut so that no column has more than this in a slice, before it is decoded. */
  private static final long SLICE_BYTES = 16 << 20;

  private static final long MAX_SLICES = 1 << 20;

  private final DataFile file;
  private final FileMetaData metadata;
  private final List<Node> fields;
  private final List<Node> leaves;
  private final List<ParquetFile.Place> places = new ArrayList<>();
  private final List<ColumnarFile.Slice> slices = new ArrayList<>();

  private Footer(DataFile file, FileMetaData metadata, boolean binaryAsText) throws IOException {
    this.file = file;
    this.metadata = metadata;
    fields = Node.parse(metadata.schema, binaryAsText);
    leaves = fields.stream().flatMap(Node::leaves).toList();
  }

  static ColumnarFile read(DataFile file, boolean binaryAsText) throws IOException {
    Footer footer = new Footer(file, metadata(file), binaryAsText);
    for (RowGroup group : footer.metadata.row_groups) {
      footer.add(group);
    }
    return new ParquetFile(footer.fields, footer.places, footer.slices, footer.warnings());
  }

  private static FileMetaData metadata(DataFile file) throws IOException {
    int magic = ParquetFormat.MAGIC.length();
    String start = new String(file.read(0, (int) Math.min(magic, file.size())), US_ASCII);
    if (start.equals("PARE")) {
      throw new IOException("it is encrypted");
    }
    if (!start.equals(ParquetFormat.MAGIC)) {
      throw new IOException("it does not start as a Parquet file does");
    }
    byte[] trailer = file.read(file.size() - TRAILER_BYTES, TRAILER_BYTES);
    if (!new String(trailer, Integer.BYTES, magic, US_ASCII).equals(ParquetFormat.MAGIC)) {
      throw new IOException("it ends before its footer");
    }
    int length = ByteBuffer.wrap(trailer).order(LITTLE_ENDIAN).getInt();
    if (length > MAX_FOOTER_BYTES && length < file.size()) {
      throw new TooLargeException("its footer is larger than 256 MB");
    }
    byte[] footer = file.read(file.size() - TRAILER_BYTES - length, length);
    try {
      // The bound keeps a damaged count from making the library allocate a huge list.
      return Util.readFileMetaData(new ByteArrayInputStream(footer), Math.max(1, length));
    } catch (IOException e) {
      throw new IOException("its footer makes no sense", e);
    }
  }

  private void add(RowGroup group) throws IOException {
    long rows = group.num_rows;
    if (rows == 0) {
      return;
    }
    if (rows < 0 || group.columns.size() != leaves.size()) {
      throw new IOException("a row group does not match the schema");
    }
    List<ColumnPages> columns = new ArrayList<>();
    long largest = 0;
    for (ColumnChunk chunk : group.columns) {
      ColumnMetaData column = chunk.meta_data;
      if (column == null || chunk.isSetCrypto_metadata() || chunk.isSetFile_path()) {
        throw new IOException("its columns are encrypted, or lie in other files");
      }
      columns.add(ColumnPages.of(leaves.get(columns.size()), column, rows, file.size()));
      largest = Math.max(largest, column.total_uncompressed_size);
    }
    long count =
        Math.min(rows, 1 + Math.max((rows - 1) / ColumnarFile.SLICE_ROWS, largest / SLICE_BYTES));
    if (count > MAX_SLICES - slices.size()) {
      throw new TooLargeException("it claims more than a million row groups or 137 billion rows");
    }
    for (long i = 0; i < count; i++) {
      long from = rows * i / count;
      int size = (int) (rows * (i + 1) / count - from);
      List<ColumnarFile.Claim> claims = new ArrayList<>();
      for (Node field : fields) {
        claims.add(claim(field, group, size));
      }
      places.add(new ParquetFile.Place(columns, from));
      slices.add(new ColumnarFile.Slice(size, claims));
    }
  }

  private ColumnarFile.Claim claim(Node field, RowGroup group, int rows) {
    long stored =
        group.columns.subList(field.firstLeaf(), field.endLeaf()).stream()
            .mapToLong(chunk -> chunk.meta_data.total_uncompressed_size)
            .sum();
    Statistics statistics =
        field.isFlat() ? group.columns.get(field.firstLeaf()).meta_data.statistics : null;
    long nulls =
        field.definition() == 0 || field.repeated()
            ? 0
            : statistics != null && statistics.isSetNull_count() ? statistics.null_count : -1;
    return ColumnarFile.Claim.ofShare(
        rows, group.num_rows, nulls, statistics == null ? null : range(field, statistics), stored);
  }

  /** Old writers compared all bytes as signed, so only their bounds on signed numbers hold. */
  private @Nullable ValueRange range(Node field, Statistics statistics) {
    LeafType leaf = field.leafType();
    boolean ordered =
        switch (leaf.meaning()) {
          case SAME ->
              !leaf.type().isFloating()
                  && !leaf.type().equals(DataType.NULL); // Bounds leave NaN out.
          case UNSIGNED, MILLIS, NANOS, TEXT -> true;
          case DECIMAL -> leaf.type().isDecimal() && leaf.physical() == Type.FIXED_LEN_BYTE_ARRAY;
          default -> false;
        };
    boolean signed =
        (leaf.physical() == Type.INT32 || leaf.physical() == Type.INT64)
            && leaf.meaning() != LeafType.Meaning.UNSIGNED;
    boolean current =
        statistics.isSetMin_value()
            && statistics.isSetMax_value()
            && (signed
                || !metadata.isSetColumn_orders()
                || metadata.column_orders.get(field.firstLeaf()).isSetTYPE_ORDER());
    if (!ordered || !(current || (signed && statistics.isSetMin() && statistics.isSetMax()))) {
      return null;
    }
    try {
      Object min = bound(leaf, current ? statistics.getMin_value() : statistics.getMin());
      Object max = bound(leaf, current ? statistics.getMax_value() : statistics.getMax());
      return ValueRange.compare(min, max) <= 0 ? new ValueRange(min, max) : null;
    } catch (IOException | RuntimeException e) {
      return null; // Such as text that was cut in the middle of a character.
    }
  }

  private static Object bound(LeafType leaf, byte[] bytes) throws IOException {
    Column stored =
        leaf.width() == 0
            ? new TextColumn(bytes, new int[] {0, bytes.length}, 1, null)
            : ValueDecoder.plain(
                leaf, ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN), 1, new PageBuffers());
    return requireNonNull(JavaValues.get(leaf.convert(stored), leaf.type(), 0));
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<String> nanoseconds =
        fields.stream()
            .filter(
                field ->
                    field
                        .leaves()
                        .anyMatch(leaf -> leaf.leafType().meaning() == LeafType.Meaning.NANOS))
            .map(Node::name)
            .toList();
    if (!nanoseconds.isEmpty()) {
      warnings.add(Values.nanosecondWarning(nanoseconds));
    }
    if (metadata.isSetKey_value_metadata()
        && metadata.key_value_metadata.stream()
            .anyMatch(entry -> entry.key.startsWith("org.apache.spark.legacy"))) {
      warnings.add(
          "Spark wrote it with its legacy calendar, so dates before 1583 and times before 1900 may be shifted.");
    }
    return warnings;
  }
}
