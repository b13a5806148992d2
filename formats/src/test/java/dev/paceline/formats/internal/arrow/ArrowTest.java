package dev.paceline.formats.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.RowWriter;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import dev.paceline.formats.internal.typed.ColumnarFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.Decimal256Vector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.TimeStampNanoVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.impl.UnionListWriter;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Arrow files, against the full Arrow library in both directions. */
class ArrowTest {
  @RegisterExtension final Folder folder = new Folder();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void readsWhatArrowWrites(boolean asFile) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DictionaryEncoding encoding = new DictionaryEncoding(3, false, new ArrowType.Int(32, true));
    try (BufferAllocator memory = new RootAllocator();
        VarCharVector entries = new VarCharVector("", memory)) {
      entries.setSafe(0, "red".getBytes(UTF_8));
      entries.setSafe(1, "grün".getBytes(UTF_8));
      entries.setValueCount(2);
      IntVector codes =
          new IntVector("colour", new FieldType(true, encoding.getIndexType(), encoding), memory);
      UInt8Vector unsigned = new UInt8Vector("unsigned", memory);
      TimeStampNanoVector nanos = new TimeStampNanoVector("at", memory);
      ViewVarCharVector views = new ViewVarCharVector("view", memory);
      Decimal256Vector decimals = new Decimal256Vector("price", memory, 20, 2);
      ListVector lists = ListVector.empty("list", memory);
      codes.setSafe(0, 1);
      unsigned.setSafe(0, -1L);
      nanos.setSafe(0, -1L);
      views.setSafe(0, "longer than twelve bytes".getBytes(UTF_8));
      views.setSafe(2, "short".getBytes(UTF_8));
      decimals.setSafe(0, new BigDecimal("-1.25"));
      UnionListWriter list = lists.getWriter();
      list.startList();
      list.struct().start();
      list.struct().integer("n").writeInt(4);
      list.struct().end();
      list.endList();
      var dictionaries =
          new DictionaryProvider.MapDictionaryProvider(new Dictionary(entries, encoding));
      try (VectorSchemaRoot root =
              VectorSchemaRoot.of(codes, unsigned, nanos, views, decimals, lists);
          var writer =
              asFile
                  ? new ArrowFileWriter(root, dictionaries, Channels.newChannel(bytes))
                  : new ArrowStreamWriter(root, dictionaries, bytes)) {
        root.setRowCount(3);
        writer.writeBatch();
        writer.writeBatch();
      }
    }
    folder.write("t.feather", bytes.toByteArray());
    List<String> batch =
        List.of(
            "grün|18446744073709551615|1969-12-31 23:59:59.999999|longer than twelve bytes|-1.25|[{\"n\":4}]",
            "null|null|null|null|null|null",
            "null|null|null|short|null|null");
    assertThat(Loaded.unchecked(folder.snapshot(folder.table("t.feather"))).rows())
        .isEqualTo(Stream.concat(batch.stream(), batch.stream()).toList());
  }

  @Test
  void arrowReadsOursInItsOwnTypes() throws IOException {
    List<String> types =
        List.of(
            "BOOLEAN",
            "TINYINT",
            "BIGINT",
            "DECIMAL(9,2)",
            "REAL",
            "VARCHAR",
            "DATE",
            "TIME",
            "TIMESTAMP");
    try (OutputStream out = Files.newOutputStream(folder.path("t.arrow"))) {
      RowWriter writer =
          new ArrowFormat()
              .write(
                  out, types.stream().map(type -> new ColumnSpec(type, type)).toList(), Map.of());
      writer.write(Collections.nCopies(types.size(), null));
      writer.write(
          List.of(
              true,
              (byte) -2,
              3L,
              new BigDecimal("-4.50"),
              0.5f,
              "é",
              LocalDate.ofEpochDay(6),
              LocalTime.ofSecondOfDay(7),
              LocalDateTime.of(2024, 1, 2, 3, 4)));
      writer.finish();
    }
    try (BufferAllocator memory = new RootAllocator();
        ArrowReader reader =
            new ArrowFileReader(FileChannel.open(folder.path("t.arrow")), memory)) {
      assertThat(reader.loadNextBatch()).isTrue();
      List<FieldVector> vectors = reader.getVectorSchemaRoot().getFieldVectors();
      assertThat(vectors).allMatch(vector -> vector.isNull(0));
      assertThat(vectors)
          .map(vector -> vector.getObject(1).toString())
          .containsExactly(
              "true", "-2", "3", "-4.50", "0.5", "é", "6", "7000000", "2024-01-02T03:04");
    }
  }

  @Test
  void cutsALargeBatchIntoSlices() throws IOException {
    int rows = 2 * ColumnarFile.SLICE_ROWS + 5;
    try (BufferAllocator memory = new RootAllocator();
        VectorSchemaRoot root = VectorSchemaRoot.of(new BigIntVector("n", memory));
        var writer =
            new ArrowStreamWriter(root, null, Files.newOutputStream(folder.path("t.arrows")))) {
      IntStream.range(0, rows)
          .filter(row -> row % 3 > 0)
          .forEach(row -> ((BigIntVector) root.getVector(0)).setSafe(row, row));
      root.setRowCount(rows);
      writer.writeBatch();
    }
    List<Long> read =
        Loaded.unchecked(folder.snapshot(folder.table("t.arrows"))).values().stream()
            .map(row -> (Long) row.get(0))
            .toList();
    assertThat(
            read.equals(
                LongStream.range(0, rows)
                    .mapToObj(row -> row % 3 > 0 ? Long.valueOf(row) : null)
                    .toList()))
        .isTrue();
  }
}
