package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How values that have no SQL type of their own appear as text, alike in every format. */
public final class Values {
  /** How deep lists, maps and records may nest. */
  public static final int MAX_DEPTH = 200;

  /** The type that holds an unsigned 64-bit number. */
  public static final DataType UNSIGNED_BIGINT = DataType.decimal(20, 0);

  private static final HexFormat UPPER_HEX = HexFormat.of().withUpperCase();

  private Values() {}

  /** A Map or List as JSON, bytes with escapes, and all else as a cast would spell it. */
  public static String text(Object value) {
    if (value instanceof String text) {
      return text;
    }
    if (value instanceof byte[] bytes) {
      return binary(bytes);
    }
    return value instanceof Map || value instanceof List
        ? JsonText.of(value)
        : ValueText.format(value);
  }

  /** As DuckDB casts a BLOB to text, so that it can cast the text back. */
  private static String binary(byte[] bytes) {
    StringBuilder text = new StringBuilder(bytes.length);
    for (byte next : bytes) {
      if (next >= ' ' && next <= '~' && next != '\\' && next != '\'' && next != '"') {
        text.append((char) next);
      } else {
        UPPER_HEX.toHexDigits(text.append("\\x"), next);
      }
    }
    return text.toString();
  }

  public static String uuid(byte[] bytes) {
    ByteBuffer words = ByteBuffer.wrap(bytes);
    return new UUID(words.getLong(), words.getLong()).toString();
  }

  /** An interval that mixes months with days or time, which no SQL type here holds. */
  public static String interval(long months, long days, long micros) {
    String none = ValueText.format(Duration.ZERO);
    String text =
        Stream.of(
                Period.ofMonths(Math.toIntExact(months)).normalized(),
                Duration.ofDays(days),
                JavaValues.fromLong(DataType.INTERVAL_MICROS, micros))
            .map(ValueText::format)
            .filter(part -> !part.equals(none))
            .collect(Collectors.joining(" "));
    return text.isEmpty() ? none : text;
  }

  /** The type for decimals of any precision and scale: text if no DECIMAL holds them. */
  public static DataType decimalType(int precision, int scale) {
    long digits = scale < 0 ? (long) precision - scale : Math.max(precision, scale);
    return digits < 1 || digits > DataType.MAX_PRECISION
        ? DataType.VARCHAR
        : DataType.decimal((int) digits, Math.max(0, scale));
  }

  public static BigDecimal unsigned(long bits) {
    return new Int128(0, bits).toDecimal(0);
  }

  /** An IEEE 754 number of 16 bits. */
  public static float halfFloat(int bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    float size =
        exponent == 0x1F
            ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
            : Math.scalb(
                (float) (exponent == 0 ? fraction : fraction | 0x400), Math.max(1, exponent) - 25);
    return (bits & 0x8000) == 0 ? size : -size;
  }

  /** Map entries as an object, or if a key repeats, as a list that loses none of them. */
  public static Object map(
      List<? extends @Nullable Object> keys, List<? extends @Nullable Object> values) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      Object key = keys.get(i);
      object.put(key == null ? "null" : text(key), values.get(i));
    }
    return object.size() == keys.size()
        ? object
        : IntStream.range(0, keys.size())
            .mapToObj(i -> Arrays.asList(keys.get(i), values.get(i)))
            .toList();
  }

  public static String nanosecondWarning(List<String> columns) {
    return "times in %s are stored in nanoseconds, and were cut to microseconds."
        .formatted(
            columns.stream()
                .distinct()
                .map(name -> "\"" + name + "\"")
                .collect(Collectors.joining(", ")));
  }

  /** Few formats have intervals, and none has ours, so they are written as text. */
  public static Schema withoutIntervals(Schema schema) {
    return new Schema(
        schema.fields().stream()
            .map(
                field ->
                    isInterval(field.type())
                        ? new Field(field.name(), DataType.VARCHAR, true)
                        : field)
            .toList());
  }

  public static Batch withoutIntervals(Schema schema, Batch batch) {
    List<Column> columns = new ArrayList<>(batch.columns());
    for (int i = 0; i < columns.size(); i++) {
      if (isInterval(schema.type(i))) {
        columns.set(i, Conversions.column(columns.get(i), schema.type(i), DataType.VARCHAR));
      }
    }
    return new Batch(columns, batch.rowCount());
  }

  private static boolean isInterval(DataType type) {
    return type.equals(DataType.INTERVAL_MONTHS) || type.equals(DataType.INTERVAL_MICROS);
  }
}
