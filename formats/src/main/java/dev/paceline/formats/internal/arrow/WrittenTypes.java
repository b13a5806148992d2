package dev.paceline.formats.internal.arrow;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.internal.typed.FixedWidth;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Interval;
import org.apache.arrow.flatbuf.IntervalUnit;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;

/** The Arrow type of each SQL type, and the buffers of its columns. */
final class WrittenTypes {
  private record Tagged(byte tag, int offset) {}

  private WrittenTypes() {}

  static int schema(FlatBufferBuilder builder, Schema schema) {
    int[] fields = schema.fields().stream().mapToInt(field -> field(builder, field)).toArray();
    return org.apache.arrow.flatbuf.Schema.createSchema(
        builder, Endianness.Little, builder.createVectorOfTables(fields), 0, 0);
  }

  private static int field(FlatBufferBuilder builder, Field field) {
    int name = builder.createString(ByteBuffer.wrap(field.name().getBytes(UTF_8)));
    Tagged type = type(builder, field.type());
    int children = builder.createVectorOfTables(new int[0]);
    return org.apache.arrow.flatbuf.Field.createField(
        builder, name, true, type.tag, type.offset, 0, children, 0);
  }

  private static Tagged type(FlatBufferBuilder builder, DataType type) {
    return switch (type.kind()) {
      case NULL -> bare(builder, Type.Null);
      case BOOLEAN -> bare(builder, Type.Bool);
      case VARCHAR -> bare(builder, Type.Utf8);
      case TINYINT, SMALLINT, INTEGER, BIGINT ->
          new Tagged(Type.Int, Int.createInt(builder, Byte.SIZE * width(type), true));
      case REAL ->
          new Tagged(
              Type.FloatingPoint, FloatingPoint.createFloatingPoint(builder, Precision.SINGLE));
      case DOUBLE ->
          new Tagged(
              Type.FloatingPoint, FloatingPoint.createFloatingPoint(builder, Precision.DOUBLE));
      case DECIMAL ->
          new Tagged(
              Type.Decimal,
              Decimal.createDecimal(
                  builder, type.precision(), type.scale(), Byte.SIZE * width(type)));
      case DATE ->
          new Tagged(Type.Date, org.apache.arrow.flatbuf.Date.createDate(builder, DateUnit.DAY));
      case TIME -> new Tagged(Type.Time, Time.createTime(builder, TimeUnit.MICROSECOND, Long.SIZE));
      case TIMESTAMP ->
          new Tagged(Type.Timestamp, Timestamp.createTimestamp(builder, TimeUnit.MICROSECOND, 0));
      case INTERVAL_MONTHS ->
          new Tagged(Type.Interval, Interval.createInterval(builder, IntervalUnit.YEAR_MONTH));
      case INTERVAL_MICROS ->
          new Tagged(
              Type.Duration,
              org.apache.arrow.flatbuf.Duration.createDuration(builder, TimeUnit.MICROSECOND));
    };
  }

  private static Tagged bare(FlatBufferBuilder builder, byte tag) {
    builder.startTable(0);
    return new Tagged(tag, builder.endTable());
  }

  private static int width(DataType type) {
    return switch (type.kind()) {
      case TINYINT -> 1;
      case SMALLINT -> 2;
      case INTEGER, REAL, DATE, INTERVAL_MONTHS -> 4;
      case DECIMAL -> 16;
      default -> 8;
    };
  }

  static List<byte[]> buffers(Column column, DataType type) {
    int rows = column.length();
    byte[] validity =
        column.nullCount() == 0
            ? new byte[0]
            : bits(BitSet.valueOf(requireNonNull(column.validity())), rows);
    return switch (type.kind()) {
      case NULL -> List.of();
      case BOOLEAN -> {
        BitSet values = new BitSet();
        IntStream.range(0, rows)
            .filter(row -> ((IntegerColumn) column).getLong(row) != 0)
            .forEach(values::set);
        yield List.of(validity, bits(values, rows));
      }
      case VARCHAR -> {
        TextColumn texts =
            column instanceof DictionaryColumn encoded ? encoded.flatten() : (TextColumn) column;
        yield List.of(
            validity,
            ArrowWriter.ints(Arrays.copyOf(texts.offsets(), rows + 1)),
            Arrays.copyOf(texts.bytes(), texts.offsets()[rows]));
      }
      default -> List.of(validity, FixedWidth.bytes(column, width(type), LITTLE_ENDIAN));
    };
  }

  private static byte[] bits(BitSet bits, int count) {
    return Arrays.copyOf(bits.toByteArray(), (count + 7) / Byte.SIZE);
  }
}
