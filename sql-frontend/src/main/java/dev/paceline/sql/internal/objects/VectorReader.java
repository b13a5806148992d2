package dev.paceline.sql.internal.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import java.io.IOException;
import java.math.BigDecimal;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.DurationVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.IntervalYearVector;
import org.apache.arrow.vector.TimeMicroVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.FieldType;

/**
 * Copies batches into Arrow vectors. Each SQL type has one Arrow type, whichever narrow or
 * dictionary encoding a batch happens to have.
 */
public final class VectorReader extends ArrowReader {
  private static final int DECIMAL_BITS = 128;

  private final Outcome.Run run;

  public VectorReader(Outcome.Run run, BufferAllocator allocator) {
    super(allocator);
    this.run = run;
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    prepareLoadNextBatch();
    if (!run.batches().hasNext()) {
      return false;
    }
    Batch batch = run.batches().next();
    VectorSchemaRoot root = getVectorSchemaRoot();
    for (int index = 0; index < run.schema().size(); index++) {
      FieldVector vector = root.getVector(index);
      vector.setInitialCapacity(batch.rowCount());
      vector.allocateNew();
      Column column = batch.column(index);
      for (int row = 0; row < batch.rowCount(); row++) {
        Object value = JavaValues.get(column, run.schema().type(index), row);
        if (value != null) {
          set(vector, row, run.schema().type(index), value);
        }
      }
    }
    root.setRowCount(batch.rowCount());
    return true;
  }

  /** No bytes are read: the batches are already in memory. */
  @Override
  public long bytesRead() {
    return 0;
  }

  @Override
  protected void closeReadSource() {
    run.stop().run();
  }

  @Override
  protected org.apache.arrow.vector.types.pojo.Schema readSchema() {
    return new org.apache.arrow.vector.types.pojo.Schema(
        run.schema().fields().stream()
            .map(
                field ->
                    new org.apache.arrow.vector.types.pojo.Field(
                        field.name(),
                        new FieldType(field.nullable(), typeOf(field.type()), null),
                        null))
            .toList());
  }

  private static ArrowType typeOf(DataType type) {
    return switch (type.kind()) {
      case NULL -> MinorType.NULL.getType();
      case BOOLEAN -> MinorType.BIT.getType();
      case TINYINT -> MinorType.TINYINT.getType();
      case SMALLINT -> MinorType.SMALLINT.getType();
      case INTEGER -> MinorType.INT.getType();
      case BIGINT -> MinorType.BIGINT.getType();
      case DECIMAL -> new ArrowType.Decimal(type.precision(), type.scale(), DECIMAL_BITS);
      case REAL -> MinorType.FLOAT4.getType();
      case DOUBLE -> MinorType.FLOAT8.getType();
      case VARCHAR -> MinorType.VARCHAR.getType();
      case DATE -> MinorType.DATEDAY.getType();
      case TIME -> MinorType.TIMEMICRO.getType();
      case TIMESTAMP -> MinorType.TIMESTAMPMICRO.getType();
      case INTERVAL_MONTHS -> MinorType.INTERVALYEAR.getType();
      case INTERVAL_MICROS -> new ArrowType.Duration(TimeUnit.MICROSECOND);
    };
  }

  private static void set(FieldVector vector, int row, DataType type, Object value) {
    switch (type.kind()) {
      case VARCHAR -> ((VarCharVector) vector).setSafe(row, ((String) value).getBytes(UTF_8));
      case DECIMAL -> ((DecimalVector) vector).setSafe(row, (BigDecimal) value);
      case REAL, DOUBLE ->
          ((FloatingPointVector) vector)
              .setSafeWithPossibleTruncate(row, ((Number) value).doubleValue());
      case BOOLEAN -> ((BitVector) vector).setSafe(row, (int) JavaValues.toLong(type, value));
      case DATE -> ((DateDayVector) vector).setSafe(row, (int) JavaValues.toLong(type, value));
      case TIME -> ((TimeMicroVector) vector).setSafe(row, JavaValues.toLong(type, value));
      case TIMESTAMP -> ((TimeStampVector) vector).setSafe(row, JavaValues.toLong(type, value));
      case INTERVAL_MONTHS ->
          ((IntervalYearVector) vector).setSafe(row, (int) JavaValues.toLong(type, value));
      case INTERVAL_MICROS ->
          ((DurationVector) vector).setSafe(row, JavaValues.toLong(type, value));
      default ->
          ((BaseIntVector) vector).setWithPossibleTruncate(row, JavaValues.toLong(type, value));
    }
  }
}
