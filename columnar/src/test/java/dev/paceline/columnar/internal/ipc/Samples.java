package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Batches with every type and encoding, and ways to compare them. */
final class Samples {
  static final Schema SCHEMA =
      new Schema(
          Stream.of(
                  DataType.BIGINT,
                  DataType.decimal(38, 2),
                  DataType.DOUBLE,
                  DataType.VARCHAR,
                  DataType.DATE,
                  DataType.TIMESTAMP,
                  DataType.BOOLEAN,
                  DataType.NULL,
                  DataType.VARCHAR)
              .map(type -> new Field("é " + type, type, true))
              .toList());

  private Samples() {}

  /**
   * Rows whose magnitudes, and so encodings, differ from call to call. The last is a dictionary.
   */
  static Batch batch(Random random, int rowCount) {
    int bits = 1 + random.nextInt(62);
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < rowCount; row++) {
      List<Object> values =
          Arrays.asList(
              random.nextLong() >> (64 - bits),
              new BigDecimal(new BigInteger(2 * bits, random).negate(), 2),
              random.nextGaussian(),
              "täxt".repeat(random.nextInt(3)),
              LocalDate.ofEpochDay(random.nextInt(1000 * bits)),
              JavaValues.toDateTime(random.nextLong() >> (68 - Math.max(5, bits))),
              random.nextBoolean(),
              null,
              (long) random.nextInt(3));
      values.set(random.nextInt(values.size()), null);
      rows.add(values);
    }
    List<DataType> types = new ArrayList<>(SCHEMA.types());
    types.set(8, DataType.BIGINT);
    List<Column> columns = new ArrayList<>(Batch.ofRows(types, rows).columns());
    TextBuilder entries = new TextBuilder(3);
    List.of("a" + bits, "", "c").forEach(entries::append);
    columns.set(8, new DictionaryColumn((IntegerColumn) columns.get(8), entries.build()));
    return new Batch(columns, rowCount);
  }

  static List<List<Object>> rows(Schema schema, List<Batch> batches) {
    List<List<Object>> rows = new ArrayList<>();
    for (Batch batch : batches) {
      for (int row = 0; row < batch.rowCount(); row++) {
        List<Object> values = new ArrayList<>();
        for (int column = 0; column < schema.size(); column++) {
          values.add(JavaValues.get(batch.column(column), schema.type(column), row));
        }
        rows.add(values);
      }
    }
    return rows;
  }

  static byte[] stream(Schema schema, List<Batch> batches) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new ArrowStream(schema, batches).writeTo(out);
    return out.toByteArray();
  }

  static byte[] file(Schema schema, List<Batch> batches) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ArrowFile.write(schema, batches, out);
    return out.toByteArray();
  }

  static ArrowStream readFile(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      ArrowFile file = ArrowFile.open(channel);
      List<Batch> batches = new ArrayList<>();
      for (int batch = 0; batch < file.batchCount(); batch++) {
        List<Column> columns = new ArrayList<>();
        while (columns.size() < file.schema().size()) {
          columns.add(file.readColumn(batch, columns.size()));
        }
        batches.add(new Batch(columns, columns.get(0).length()));
      }
      return new ArrowStream(file.schema(), batches);
    }
  }
}
