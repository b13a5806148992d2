package dev.paceline.columnar.internal.ipc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.Schema;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VarBinaryVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.util.ByteArrayReadableSeekableByteChannel;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Arrow's own Java library reads what we write, and we read what it writes. */
class FullArrowTest {
  private static final Schema SCHEMA =
      Schema.of(
          new Field("id", DataType.BIGINT, false),
          new Field("price", DataType.decimal(30, 2), true),
          new Field("ratio", DataType.DOUBLE, true),
          new Field("at", DataType.TIMESTAMP, true),
          new Field("name", DataType.VARCHAR, true));

  private static final List<List<Object>> ROWS =
      List.of(
          List.of(
              1L << 40,
              new BigDecimal("-1234567890123456789012345.67"),
              0.5,
              LocalDateTime.parse("2013-08-29T14:13:00.000001"),
              "Zürich"),
          Arrays.asList(-2L, null, null, null, null));

  @AutoClose final BufferAllocator allocator = new RootAllocator();
  @TempDir Path folder;

  @Test
  void itReadsOurStreamsAndFiles() throws IOException {
    List<Batch> batches =
        ROWS.stream().map(row -> Batch.ofRows(SCHEMA.types(), List.of(row))).toList();

    assertThat(rowsOf(streamReader(Samples.stream(SCHEMA, batches)))).isEqualTo(ROWS);
    var file = new ByteArrayReadableSeekableByteChannel(Samples.file(SCHEMA, batches));
    assertThat(rowsOf(new ArrowFileReader(file, allocator))).isEqualTo(ROWS);
  }

  @Test
  void everyEncodingSurvivesBeingRewrittenByIt() throws IOException {
    Random random = new Random(4);
    List<Batch> batches = Stream.generate(() -> Samples.batch(random, 70)).limit(3).toList();
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    try (ArrowReader reader = streamReader(Samples.stream(Samples.SCHEMA, batches))) {
      reader.loadNextBatch();
      // A new root drops the schema's metadata, which promises our checksums.
      VectorSchemaRoot source = reader.getVectorSchemaRoot();
      VectorSchemaRoot root = new VectorSchemaRoot(source.getFieldVectors());
      try (ArrowWriter writer = new ArrowStreamWriter(root, reader, copy)) {
        do {
          root.setRowCount(source.getRowCount());
          writer.writeBatch();
        } while (reader.loadNextBatch());
      }
    }

    ArrowStream read = ArrowStream.read(ByteBuffer.wrap(copy.toByteArray()));

    assertThat(read.schema()).isEqualTo(Samples.SCHEMA);
    assertThat(Samples.rows(Samples.SCHEMA, read.batches()))
        .isEqualTo(Samples.rows(Samples.SCHEMA, batches));
  }

  @Test
  void weReadItsFilesAndClearTheSlotsOfNulls() throws IOException {
    BigIntVector ids = new BigIntVector("id", allocator);
    ids.setSafe(0, 5);
    ids.setSafe(1, 6);
    ids.setNull(1);
    VarCharVector names = new VarCharVector("name", allocator);
    names.setSafe(1, "é".getBytes(UTF_8));

    ArrowStream read = Samples.readFile(writeFile(ids, names));

    assertThat(read.schema().types()).containsExactly(DataType.BIGINT, DataType.VARCHAR);
    assertThat(Samples.rows(read.schema(), read.batches()))
        .containsExactly(Arrays.asList(5L, null), Arrays.asList(null, "é"));
    assertThat(((IntegerColumn) read.batches().get(0).column(0)).getLong(1)).isZero();
  }

  @Test
  void aTypeThatWeDoNotStoreIsNamed() throws IOException {
    Path file = writeFile(new VarBinaryVector("photo", allocator));

    assertThatThrownBy(() -> Samples.readFile(file))
        .isInstanceOf(DamagedDataException.class)
        .hasMessageContainingAll("\"photo\"", "Binary");
  }

  private Path writeFile(FieldVector... vectors) throws IOException {
    Path path = folder.resolve("theirs.arrow");
    try (VectorSchemaRoot root = VectorSchemaRoot.of(vectors);
        ArrowWriter writer =
            new ArrowFileWriter(root, null, Channels.newChannel(Files.newOutputStream(path)))) {
      root.setRowCount(2);
      writer.writeBatch();
    }
    return path;
  }

  private ArrowReader streamReader(byte[] bytes) {
    return new ArrowStreamReader(new ByteArrayInputStream(bytes), allocator);
  }

  private static List<List<Object>> rowsOf(ArrowReader reader) throws IOException {
    List<List<Object>> rows = new ArrayList<>();
    try (reader) {
      while (reader.loadNextBatch()) {
        VectorSchemaRoot root = reader.getVectorSchemaRoot();
        for (int row = 0; row < root.getRowCount(); row++) {
          List<Object> values = new ArrayList<>();
          for (FieldVector vector : root.getFieldVectors()) {
            Object value = vector.getObject(row);
            values.add(vector instanceof VarCharVector && value != null ? value.toString() : value);
          }
          rows.add(values);
        }
      }
    }
    return rows;
  }
}
