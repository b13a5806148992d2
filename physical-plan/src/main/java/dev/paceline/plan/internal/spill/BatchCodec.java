package dev.paceline.plan.internal.spill;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.columnar.internal.ipc.ArrowStream;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Lz4Codec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a run of batches as one batch in an Arrow IPC stream. The schema says only how values are
 * stored, as whoever reads them knows their types.
 */
public final class BatchCodec implements Codec {
  public static final Codec COMPRESSED = new Lz4Codec(new BatchCodec());

  private static final int METADATA_BYTES_PER_COLUMN = 512;

  private BatchCodec() {}

  @Override
  public byte[] encode(@Nullable Object[] elements) {
    List<Batch> batches = Stream.of(elements).map(Batch.class::cast).toList();
    Batch joined = Batches.withoutLargeDictionaries(Batch.concat(storedTypes(batches), batches));
    Schema schema =
        new Schema(
            storedTypes(List.of(joined)).stream().map(type -> new Field("", type, true)).toList());
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream(
            Capacity.checked(
                joined.sizeInBytes() + METADATA_BYTES_PER_COLUMN * (schema.size() + 1L)));
    try {
      new ArrowStream(schema, List.of(joined)).writeTo(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public @Nullable Object[] decode(byte[] bytes, int count) {
    try {
      return ArrowStream.read(ByteBuffer.wrap(bytes)).batches().toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<DataType> storedTypes(List<Batch> batches) {
    return batches.get(0).columns().stream().map(BatchCodec::storedType).toList();
  }

  private static DataType storedType(Column column) {
    if (column instanceof IntegerColumn || column instanceof WideColumn) {
      return DataType.decimal(DataType.MAX_PRECISION, 0);
    }
    return column instanceof DoubleColumn ? DataType.DOUBLE : DataType.VARCHAR;
  }
}
