package dev.paceline.formats.internal.avro;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.typed.Conversions;
import dev.paceline.formats.internal.typed.Texts;
import dev.paceline.formats.internal.typed.TooLargeException;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/** Decodes the values in a block to the objects of their SQL types. */
final class AvroValues {
  /** Elements such as nulls take no bytes, so a block's size does not bound their number. */
  private static final int MAX_VALUES_IN_ROW = 1 << 24;

  private BinaryDecoder in = DecoderFactory.get().binaryDecoder(new byte[0], null);
  private int blockBytes;
  private int valuesInRow;
  private String column = "";
  private final Set<String> withNanoseconds = new LinkedHashSet<>();

  static DataType type(Schema schema) {
    LogicalType logical = schema.getLogicalType();
    if (logical instanceof LogicalTypes.Decimal decimal) {
      return Values.decimalType(decimal.getPrecision(), decimal.getScale());
    }
    String meaning = logical == null ? "" : logical.getName();
    return switch (schema.getType()) {
      case NULL -> DataType.NULL;
      case BOOLEAN -> DataType.BOOLEAN;
      case INT ->
          meaning.equals("date")
              ? DataType.DATE
              : meaning.equals("time-millis") ? DataType.TIME : DataType.INTEGER;
      case LONG ->
          meaning.contains("timestamp")
              ? DataType.TIMESTAMP
              : meaning.equals("time-micros") ? DataType.TIME : DataType.BIGINT;
      case FLOAT -> DataType.REAL;
      case DOUBLE -> DataType.DOUBLE;
      case UNION ->
          schema.getTypes().stream()
              .map(AvroValues::type)
              .reduce(DataType.NULL, Conversions::common);
      case STRING, ENUM, BYTES, FIXED, RECORD, ARRAY, MAP -> DataType.VARCHAR;
    };
  }

  void startBlock(byte[] bytes) {
    in = DecoderFactory.get().binaryDecoder(bytes, in);
    blockBytes = bytes.length;
  }

  void requireEndOfBlock() throws IOException {
    if (!in.isEnd()) {
      throw new IOException("a block has more bytes than its records");
    }
  }

  List<@Nullable Object> row(List<Schema.Field> fields) throws IOException {
    valuesInRow = 0;
    List<@Nullable Object> row = new ArrayList<>(fields.size());
    for (Schema.Field field : fields) {
      column = field.name();
      Schema schema = field.schema();
      Object value = value(schema, 0);
      boolean mixed = schema.isUnion() && schema.getTypes().size() > (schema.isNullable() ? 2 : 1);
      row.add(
          value == null || !mixed || type(schema).equals(DataType.VARCHAR)
              ? value
              : Conversions.value(value, type(schema)));
    }
    return row;
  }

  /** Reads which of a union's types the next value has. */
  Schema branch(List<Schema> types) throws IOException {
    return types.get(in.readIndex());
  }

  List<String> warnings() {
    return withNanoseconds.isEmpty()
        ? List.of()
        : List.of(Values.nanosecondWarning(List.copyOf(withNanoseconds)));
  }

  private @Nullable Object value(Schema schema, int depth) throws IOException {
    if (depth > Values.MAX_DEPTH || ++valuesInRow > MAX_VALUES_IN_ROW) {
      throw new TooLargeException(
          "a record nests more than 200 deep, or has more than 16 million values");
    }
    return switch (schema.getType()) {
      case NULL -> null;
      case BOOLEAN -> in.readBoolean();
      case INT -> whole(schema.getLogicalType(), in.readInt());
      case LONG -> whole(schema.getLogicalType(), in.readLong());
      case FLOAT -> in.readFloat();
      case DOUBLE -> in.readDouble();
      case STRING -> Texts.decode(bytes(in.readLong()));
      case BYTES -> binary(schema.getLogicalType(), bytes(in.readLong()));
      case FIXED -> binary(schema.getLogicalType(), bytes(schema.getFixedSize()));
      case ENUM -> schema.getEnumSymbols().get(in.readEnum());
      case UNION -> value(branch(schema.getTypes()), depth);
      case ARRAY -> array(schema.getElementType(), depth + 1);
      case MAP -> map(schema.getValueType(), depth + 1);
      case RECORD -> {
        Map<String, @Nullable Object> record = new LinkedHashMap<>();
        for (Schema.Field field : schema.getFields()) {
          record.put(field.name(), value(field.schema(), depth + 1));
        }
        yield record;
      }
    };
  }

  private Object array(Schema element, int depth) throws IOException {
    List<@Nullable Object> elements = new ArrayList<>();
    for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
      for (long i = 0; i < count; i++) {
        elements.add(value(element, depth));
      }
    }
    return elements;
  }

  private Object map(Schema value, int depth) throws IOException {
    List<String> keys = new ArrayList<>();
    List<@Nullable Object> values = new ArrayList<>();
    for (long count = in.readMapStart(); count > 0; count = in.mapNext()) {
      for (long i = 0; i < count; i++) {
        keys.add(Texts.decode(bytes(in.readLong())));
        values.add(value(value, depth));
      }
    }
    return Values.map(keys, values);
  }

  private Object whole(@Nullable LogicalType logical, Number number) {
    long count = number.longValue();
    return switch (logical == null ? "" : logical.getName()) {
      case "date" -> LocalDate.ofEpochDay(count);
      case "time-millis" -> JavaValues.fromLong(DataType.TIME, count * 1000);
      case "time-micros" -> JavaValues.fromLong(DataType.TIME, count);
      case "timestamp-millis", "local-timestamp-millis" ->
          JavaValues.toDateTime(Math.multiplyExact(count, 1000));
      case "timestamp-micros", "local-timestamp-micros" -> JavaValues.toDateTime(count);
      case "timestamp-nanos", "local-timestamp-nanos" -> {
        withNanoseconds.add(column);
        yield JavaValues.toDateTime(Math.floorDiv(count, 1000));
      }
      default -> number;
    };
  }

  private static Object binary(@Nullable LogicalType logical, byte[] bytes) {
    if (logical instanceof LogicalTypes.Decimal decimal) {
      return new BigDecimal(new BigInteger(bytes), decimal.getScale());
    }
    ByteBuffer parts = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    return switch (logical == null ? "" : logical.getName()) {
      case "uuid" -> Values.uuid(bytes);
      case "duration" ->
          Values.interval(
              parts.getInt(), parts.getInt(), 1000 * Integer.toUnsignedLong(parts.getInt()));
      default -> bytes;
    };
  }

  private byte[] bytes(long length) throws IOException {
    if (length < 0 || length > blockBytes) {
      throw new IOException("a value is longer than its block");
    }
    byte[] bytes = new byte[(int) length];
    in.readFixed(bytes);
    return bytes;
  }
}
