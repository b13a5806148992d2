package dev.paceline.columnar.internal.ipc;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.paceline.columnar.internal.DataType;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Maps our types and layouts to Arrow's types and back.
 *
 * <p>Values get Arrow's own date, time, timestamp or decimal type where their layout is that
 * type's. Stored any narrower or wider they are plain integers to Arrow, and only the field's
 * metadata says what they mean.
 */
final class ArrowTypes {
  /** A type in a flatbuffer under construction. */
  record Written(byte tag, int offset) {}

  /** What an Arrow type says by itself. */
  record Read(DataType type, Layout layout) {}

  private ArrowTypes() {}

  static Written write(FlatBufferBuilder builder, DataType type, Layout layout) {
    if (layout == Layout.UTF8) {
      Utf8.startUtf8(builder);
      return new Written(Type.Utf8, Utf8.endUtf8(builder));
    }
    if (layout == Layout.FLOAT64) {
      return new Written(
          Type.FloatingPoint, FloatingPoint.createFloatingPoint(builder, Precision.DOUBLE));
    }
    if (layout == Layout.INT128) {
      return new Written(
          Type.Decimal, Decimal.createDecimal(builder, type.precision(), type.scale(), 128));
    }
    if (layout == Layout.INT32 && type.equals(DataType.DATE)) {
      return new Written(
          Type.Date, org.apache.arrow.flatbuf.Date.createDate(builder, DateUnit.DAY));
    }
    if (layout == Layout.INT64 && type.equals(DataType.TIME)) {
      return new Written(Type.Time, Time.createTime(builder, TimeUnit.MICROSECOND, 64));
    }
    if (layout == Layout.INT64 && type.equals(DataType.TIMESTAMP)) {
      return new Written(
          Type.Timestamp, Timestamp.createTimestamp(builder, TimeUnit.MICROSECOND, 0));
    }
    return new Written(Type.Int, writeInteger(builder, layout));
  }

  static int writeInteger(FlatBufferBuilder builder, Layout layout) {
    return Int.createInt(builder, 8 * layout.width(), true);
  }

  static Read read(org.apache.arrow.flatbuf.Field field) throws DamagedDataException {
    Read read =
        switch (field.typeType()) {
          case Type.Utf8 -> new Read(DataType.VARCHAR, Layout.UTF8);
          case Type.Int -> readInteger((Int) field.type(new Int()));
          case Type.FloatingPoint -> {
            FloatingPoint type = (FloatingPoint) field.type(new FloatingPoint());
            yield onlyIf(type.precision() == Precision.DOUBLE, DataType.DOUBLE, Layout.FLOAT64);
          }
          case Type.Decimal -> {
            Decimal type = (Decimal) field.type(new Decimal());
            DataType decimal = DataType.decimal(type.precision(), type.scale());
            yield onlyIf(type.bitWidth() == 128, decimal, Layout.INT128);
          }
          case Type.Date -> {
            var type = new org.apache.arrow.flatbuf.Date();
            field.type(type);
            yield onlyIf(type.unit() == DateUnit.DAY, DataType.DATE, Layout.INT32);
          }
          case Type.Time -> {
            Time type = (Time) field.type(new Time());
            yield onlyIf(type.unit() == TimeUnit.MICROSECOND, DataType.TIME, Layout.INT64);
          }
          case Type.Timestamp -> {
            Timestamp type = (Timestamp) field.type(new Timestamp());
            boolean ours = type.unit() == TimeUnit.MICROSECOND && type.timezone() == null;
            yield onlyIf(ours, DataType.TIMESTAMP, Layout.INT64);
          }
          default -> null;
        };
    if (read == null) {
      throw new DamagedDataException(
          "column \"%s\" has a variety of the type %s that Paceline does not store"
              .formatted(field.name(), Type.name(field.typeType())));
    }
    return read;
  }

  private static @Nullable Read readInteger(Int integer) {
    Layout layout = Layout.ofIntegers(integer.bitWidth() / 8);
    DataType type =
        switch (layout) {
          case INT8 -> DataType.TINYINT;
          case INT16 -> DataType.SMALLINT;
          case INT32 -> DataType.INTEGER;
          default -> DataType.BIGINT;
        };
    return onlyIf(integer.isSigned(), type, layout);
  }

  private static @Nullable Read onlyIf(boolean supported, DataType type, Layout layout) {
    return supported ? new Read(type, layout) : null;
  }
}
