package dev.paceline.hadoop.internal.orc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.RowWriter;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.List;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hive.common.type.HiveDecimal;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DateColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DecimalColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.CompressionKind;
import org.apache.orc.OrcFile;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.apache.orc.impl.MemoryManagerImpl;
import org.apache.orc.impl.PhysicalFsWriter;
import org.apache.orc.impl.WriterImpl;
import org.apache.orc.impl.writer.WriterEncryptionVariant;
import org.jspecify.annotations.Nullable;

/** Writes rows as an ORC file. A time of day, for which ORC has no type, becomes text. */
final class OrcRowWriter implements RowWriter {
  private final Schema schema;
  private final Writer writer;
  private final VectorizedRowBatch batch;

  OrcRowWriter(OutputStream out, Schema schema, CompressionKind compression) throws IOException {
    this.schema = schema;
    TypeDescription record = TypeDescription.createStruct();
    schema.fields().forEach(field -> record.addField(field.name(), typeOf(field.type())));
    Configuration configuration = new Configuration(/* loadDefaults= */ false);
    OrcFile.WriterOptions options =
        OrcFile.writerOptions(configuration)
            .setSchema(record)
            .compress(compression)
            .blockPadding(false)
            .useUTCTimestamp(true)
            .setProlepticGregorian(true)
            // The shared manager would keep a writer whose query has failed.
            .memory(new MemoryManagerImpl(configuration))
            // Never used, but the library would otherwise look one up for the path.
            .fileSystem(new RawLocalFileSystem());
    // The library shrinks the buffers of a wide table only for a physical writer of its own making.
    options.bufferSize(
        WriterImpl.getEstimatedBufferSize(
            options.getStripeSize(), schema.size() + 1, options.getBufferSize()));
    options.physicalWriter(
        new PhysicalFsWriter(
            new FSDataOutputStream(CloseShieldOutputStream.wrap(out), null),
            options,
            new WriterEncryptionVariant[0]));
    writer = OrcFile.createWriter(new Path("file"), options);
    batch = record.createRowBatch();
    for (ColumnVector vector : batch.cols) {
      if (vector instanceof DateColumnVector dates) {
        dates.setUsingProlepticCalendar(true);
      } else if (vector instanceof TimestampColumnVector timestamps) {
        timestamps.setUsingProlepticCalendar(true).setIsUTC(true);
      }
    }
  }

  private static TypeDescription typeOf(DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> TypeDescription.createBoolean();
      case TINYINT -> TypeDescription.createByte();
      case SMALLINT -> TypeDescription.createShort();
      case INTEGER -> TypeDescription.createInt();
      case BIGINT -> TypeDescription.createLong();
      case DECIMAL ->
          TypeDescription.createDecimal().withScale(type.scale()).withPrecision(type.precision());
      case REAL -> TypeDescription.createFloat();
      case DOUBLE -> TypeDescription.createDouble();
      case DATE -> TypeDescription.createDate();
      case TIMESTAMP -> TypeDescription.createTimestamp();
      default -> TypeDescription.createString();
    };
  }

  @Override
  public void write(List<@Nullable Object> row) throws IOException {
    for (int column = 0; column < row.size(); column++) {
      put(column, batch.size, row.get(column));
    }
    if (++batch.size == batch.getMaxSize()) {
      writer.addRowBatch(batch);
      batch.reset();
    }
  }

  private void put(int column, int row, @Nullable Object value) {
    ColumnVector vector = batch.cols[column];
    if (value == null) {
      vector.noNulls = false;
      vector.isNull[row] = true;
    } else if (vector instanceof LongColumnVector longs) {
      longs.vector[row] = JavaValues.toLong(schema.type(column), value);
    } else if (vector instanceof DoubleColumnVector doubles) {
      doubles.vector[row] = ((Number) value).doubleValue();
    } else if (vector instanceof DecimalColumnVector decimals) {
      decimals.set(row, HiveDecimal.create((BigDecimal) value));
    } else if (vector instanceof TimestampColumnVector timestamps) {
      LocalDateTime time = (LocalDateTime) value;
      timestamps.time[row] = millisOf(time, schema.field(column).name());
      timestamps.nanos[row] = time.get(ChronoField.NANO_OF_SECOND);
    } else {
      byte[] text = Values.text(value).getBytes(UTF_8);
      ((BytesColumnVector) vector).setRef(row, text, 0, text.length);
    }
  }

  /** ORC rounds seconds towards zero, so the one before 1970 would be read as the one after. */
  private static long millisOf(LocalDateTime time, String column) {
    long millis = time.toInstant(ZoneOffset.UTC).toEpochMilli();
    if (millis < 0 && millis > -1000) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "Column \"%s\" has %s, but ORC cannot hold a fraction of the last second of 1969. Cast it to VARCHAR, or write Parquet."
              .formatted(column, Values.text(time)));
    }
    return millis;
  }

  @Override
  public void finish() throws IOException {
    writer.addRowBatch(batch);
    writer.close();
  }
}
