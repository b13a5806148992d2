package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.internal.typed.Texts;
import dev.paceline.formats.internal.typed.TypeBounds;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.LongUnaryOperator;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;

/**
 * How a stored column's values are laid out, and what they mean.
 *
 * @param width the bytes of a value, or zero if they differ
 * @param scale of a decimal, also of one that is too long for a SQL type
 */
record LeafType(Type physical, int width, Meaning meaning, DataType type, int scale)
    implements Serializable {
  /** The step from a stored value to a value of the SQL type. */
  enum Meaning {
    SAME,
    UNSIGNED,
    MILLIS,
    NANOS,
    JULIAN,
    DECIMAL,
    HALF_FLOAT,
    TEXT,
    BINARY,
    UUID,
    INTERVAL
  }

  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  static LeafType of(SchemaElement element, boolean binaryAsText) throws IOException {
    if (!element.isSetType()) {
      throw new IOException("its field \"" + element.name + "\" has no type");
    }
    LogicalType logical = requireNonNullElse(element.logicalType, new LogicalType());
    if (logical.isSetDECIMAL()) {
      return decimal(element, logical.getDECIMAL().precision, logical.getDECIMAL().scale);
    }
    if (element.converted_type == ConvertedType.DECIMAL) {
      return decimal(element, element.precision, element.scale);
    }
    return switch (element.type) {
      case BOOLEAN -> of(element, Meaning.SAME, DataType.BOOLEAN);
      case FLOAT -> of(element, Meaning.SAME, DataType.REAL);
      case DOUBLE -> of(element, Meaning.SAME, DataType.DOUBLE);
      case INT96 -> of(element, Meaning.JULIAN, DataType.TIMESTAMP);
      case INT32, INT64 -> whole(element, logical);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> bytes(element, logical, binaryAsText);
    };
  }

  private static LeafType of(SchemaElement element, Meaning meaning, DataType type) {
    return new LeafType(element.type, width(element), meaning, type, 0);
  }

  private static int width(SchemaElement element) {
    return switch (element.type) {
      case BOOLEAN -> 1;
      case INT32, FLOAT -> 4;
      case INT64, DOUBLE -> 8;
      case INT96 -> 12;
      case FIXED_LEN_BYTE_ARRAY -> element.type_length;
      case BYTE_ARRAY -> 0;
    };
  }

  private static LeafType decimal(SchemaElement element, int precision, int scale)
      throws IOException {
    if (scale < 0 || scale > precision || precision > 1000) {
      throw new IOException("its field \"" + element.name + "\" is no valid decimal");
    }
    DataType type = Values.decimalType(precision, scale);
    boolean whole = element.type == Type.INT32 || element.type == Type.INT64;
    return new LeafType(
        element.type,
        width(element),
        whole && type.isDecimal() ? Meaning.SAME : Meaning.DECIMAL,
        type,
        scale);
  }

  private static LeafType whole(SchemaElement element, LogicalType logical) {
    if (logical.isSetTIMESTAMP()) {
      return of(element, unit(logical.getTIMESTAMP().unit), DataType.TIMESTAMP);
    }
    if (logical.isSetTIME()) {
      return of(element, unit(logical.getTIME().unit), DataType.TIME);
    }
    if (logical.isSetDATE()) {
      return of(element, Meaning.SAME, DataType.DATE);
    }
    if (logical.isSetUNKNOWN()) {
      return of(element, Meaning.SAME, DataType.NULL);
    }
    ConvertedType converted =
        logical.isSetINTEGER()
            ? ConvertedType.valueOf(
                (logical.getINTEGER().isSigned ? "INT_" : "UINT_") + logical.getINTEGER().bitWidth)
            : requireNonNullElse(element.converted_type, ConvertedType.INT_64);
    DataType plain = element.type == Type.INT32 ? DataType.INTEGER : DataType.BIGINT;
    return switch (converted) {
      case INT_8 -> of(element, Meaning.SAME, DataType.TINYINT);
      case INT_16, UINT_8 -> of(element, Meaning.SAME, DataType.SMALLINT);
      case UINT_32 -> of(element, Meaning.UNSIGNED, DataType.BIGINT);
      case UINT_64 -> of(element, Meaning.UNSIGNED, Values.UNSIGNED_BIGINT);
      case DATE -> of(element, Meaning.SAME, DataType.DATE);
      case TIME_MILLIS -> of(element, Meaning.MILLIS, DataType.TIME);
      case TIME_MICROS -> of(element, Meaning.SAME, DataType.TIME);
      case TIMESTAMP_MILLIS -> of(element, Meaning.MILLIS, DataType.TIMESTAMP);
      case TIMESTAMP_MICROS -> of(element, Meaning.SAME, DataType.TIMESTAMP);
      default -> of(element, Meaning.SAME, plain);
    };
  }

  private static Meaning unit(TimeUnit unit) {
    return unit.isSetMILLIS() ? Meaning.MILLIS : unit.isSetNANOS() ? Meaning.NANOS : Meaning.SAME;
  }

  private static LeafType bytes(SchemaElement element, LogicalType logical, boolean binaryAsText) {
    if (logical.isSetFLOAT16()) {
      return of(element, Meaning.HALF_FLOAT, DataType.REAL);
    }
    ConvertedType converted = element.converted_type;
    boolean text =
        binaryAsText
            || logical.isSetSTRING()
            || logical.isSetENUM()
            || logical.isSetJSON()
            || converted == ConvertedType.UTF8
            || converted == ConvertedType.ENUM
            || converted == ConvertedType.JSON;
    Meaning meaning =
        logical.isSetUUID()
            ? Meaning.UUID
            : converted == ConvertedType.INTERVAL
                ? Meaning.INTERVAL
                : text ? Meaning.TEXT : Meaning.BINARY;
    return of(element, meaning, DataType.VARCHAR);
  }

  /** Converts stored values, of which none is null. Bytes come as a text column of no encoding. */
  Column convert(Column stored) throws IOException {
    Column column =
        switch (meaning) {
          case SAME -> stored;
          case TEXT -> Texts.requireUtf8((TextColumn) stored);
          case MILLIS -> map(stored, millis -> Math.multiplyExact(millis, 1000));
          case NANOS -> map(stored, nanos -> Math.floorDiv(nanos, 1000));
          case UNSIGNED ->
              physical == Type.INT32 ? map(stored, bits -> bits & 0xFFFFFFFFL) : unsigned(stored);
          case JULIAN -> julian((TextColumn) stored);
          case DECIMAL ->
              type.isDecimal() ? decimals((TextColumn) stored) : oneByOne((TextColumn) stored);
          case HALF_FLOAT, BINARY, UUID, INTERVAL -> oneByOne((TextColumn) stored);
        };
    return TypeBounds.require(type, column);
  }

  private static Column map(Column stored, LongUnaryOperator step) {
    long[] values = ((IntegerColumn) stored).toLongs();
    Arrays.setAll(values, row -> step.applyAsLong(values[row]));
    return IntegerColumn.narrowest(values, values.length, null);
  }

  private static Column unsigned(Column stored) {
    IntegerBuilder values = new IntegerBuilder(stored.length());
    for (long bits : ((IntegerColumn) stored).toLongs()) {
      values.append(new Int128(0, bits));
    }
    return values.build();
  }

  /** INT96, as Spark, Hive and Impala write timestamps: nanoseconds of a Julian day. */
  private static Column julian(TextColumn stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored.bytes()).order(LITTLE_ENDIAN);
    long[] micros = new long[stored.length()];
    for (int row = 0; row < micros.length; row++) {
      int at = stored.offsets()[row];
      long days = bytes.getInt(at + Long.BYTES) - JULIAN_DAY_OF_EPOCH;
      micros[row] =
          Math.multiplyExact(days, JavaValues.MICROS_PER_DAY)
              + Math.floorDiv(bytes.getLong(at), 1000);
    }
    return IntegerColumn.narrowest(micros, micros.length, null);
  }

  private static Column decimals(TextColumn stored) {
    IntegerBuilder values = new IntegerBuilder(stored.length());
    byte[] bytes = stored.bytes();
    for (int row = 0; row < stored.length(); row++) {
      int from = stored.offsets()[row];
      int to = stored.offsets()[row + 1];
      if (to - from > 2 * Long.BYTES) {
        values.append(Int128.of(new BigInteger(bytes, from, to - from)));
        continue;
      }
      long high = from < to && bytes[from] < 0 ? -1 : 0;
      long low = high;
      for (int at = from; at < to; at++) {
        high = high << Byte.SIZE | low >>> (Long.SIZE - Byte.SIZE);
        low = low << Byte.SIZE | (bytes[at] & 0xFF);
      }
      values.append(new Int128(high, low));
    }
    return values.build();
  }

  private Column oneByOne(TextColumn stored) {
    ColumnBuilder values = ColumnBuilder.of(type, stored.length());
    for (int row = 0; row < stored.length(); row++) {
      byte[] bytes =
          Arrays.copyOfRange(stored.bytes(), stored.offsets()[row], stored.offsets()[row + 1]);
      ByteBuffer parts = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
      Object value =
          switch (meaning) {
            case HALF_FLOAT -> Values.halfFloat(parts.getShort());
            case UUID -> Values.uuid(bytes);
            case INTERVAL ->
                Values.interval(
                    parts.getInt(), parts.getInt(), 1000 * Integer.toUnsignedLong(parts.getInt()));
            case DECIMAL -> new BigDecimal(new BigInteger(bytes), scale).toPlainString();
            default -> Values.text(bytes);
          };
      JavaValues.append(values, type, value);
    }
    return values.build();
  }
}
