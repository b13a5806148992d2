package dev.paceline.formats.internal.arrow;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.Conversions;
import dev.paceline.formats.internal.typed.Texts;
import dev.paceline.formats.internal.typed.TypeBounds;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** Reads a run of an array without children. The slots of its nulls may hold anything. */
final class FlatArrays {
  private static final int VALUES = 1;
  private static final int BYTES = 2;
  private static final int VIEW_BYTES = 16;
  private static final int MAX_INLINE_BYTES = 12;
  private static final long MILLIS_PER_DAY = 86_400_000;

  private final ArrowArray array;
  private final ArrowField field;
  private final DataFile file;
  private final int from;
  private final int count;
  private final long @Nullable [] validity;

  private FlatArrays(ArrowArray array, DataFile file, int from, int count) throws IOException {
    this.array = array;
    this.field = array.field();
    this.file = file;
    this.from = from;
    this.count = count;
    validity = array.validity(file, from, count);
  }

  static Column read(ArrowArray array, DataFile file, int from, int count) throws IOException {
    FlatArrays arrays = new FlatArrays(array, file, from, count);
    return TypeBounds.require(arrays.field.type(), arrays.read());
  }

  private Column read() throws IOException {
    return switch (field.tag()) {
      case Type.Bool -> booleans();
      case Type.Int -> integers();
      case Type.Date ->
          whole(
              field.width() == Integer.BYTES
                  ? days -> days
                  : millis -> Math.toIntExact(Math.floorDiv(millis, MILLIS_PER_DAY)));
      case Type.Time, Type.Timestamp, Type.Duration -> whole(this::micros);
      case Type.FloatingPoint -> floating();
      case Type.Decimal -> decimals();
      case Type.Utf8, Type.LargeUtf8 -> Texts.requireUtf8(betweenOffsets());
      case Type.Utf8View -> Texts.requireUtf8(viewed());
      case Type.Binary, Type.LargeBinary -> spelled(betweenOffsets(), Values::text);
      case Type.BinaryView -> spelled(viewed(), Values::text);
      case Type.FixedSizeBinary ->
          spelled(fixed(), field.detail() == ArrowField.UUID ? Values::uuid : Values::text);
      default ->
          field.width() == Integer.BYTES
              ? whole(months -> months)
              : spelled(fixed(), FlatArrays::interval);
    };
  }

  private boolean isNull(int row) {
    return validity != null && !Bits.get(validity, row);
  }

  private long[] stored() throws IOException {
    return array.numbers(file, VALUES, field.width(), from, count);
  }

  private Column booleans() throws IOException {
    long[] bits = array.bits(file, VALUES, from, count);
    byte[] values = new byte[count];
    for (int row = 0; row < count; row++) {
      values[row] = (byte) (!isNull(row) && Bits.get(bits, row) ? 1 : 0);
    }
    return new ByteColumn(values, count, validity);
  }

  private IntegerColumn whole(LongUnaryOperator meaning) throws IOException {
    long[] values = stored();
    Arrays.setAll(values, row -> isNull(row) ? 0 : meaning.applyAsLong(values[row]));
    return IntegerColumn.narrowest(values, count, validity);
  }

  private Column integers() throws IOException {
    long mask =
        field.detail() == ArrowField.UNSIGNED
            ? -1L >>> (Long.SIZE - Byte.SIZE * field.width())
            : -1;
    IntegerColumn values = whole(bits -> bits & mask);
    boolean beyondLong =
        field.type().isDecimal() && Arrays.stream(values.toLongs()).anyMatch(bits -> bits < 0);
    return beyondLong ? new WideColumn(new long[count], values.toLongs(), count, validity) : values;
  }

  private long micros(long time) {
    return switch (field.detail()) {
      case TimeUnit.SECOND -> Math.multiplyExact(time, JavaValues.MICROS_PER_SECOND);
      case TimeUnit.MILLISECOND -> Math.multiplyExact(time, 1000);
      case TimeUnit.MICROSECOND -> time;
      default -> Math.floorDiv(time, 1000);
    };
  }

  private Column floating() throws IOException {
    long[] bits = stored();
    double[] values = new double[count];
    for (int row = 0; row < count; row++) {
      values[row] =
          isNull(row)
              ? 0
              : field.width() == Double.BYTES
                  ? Double.longBitsToDouble(bits[row])
                  : field.width() == Float.BYTES
                      ? Float.intBitsToFloat((int) bits[row])
                      : Values.halfFloat((int) bits[row]);
    }
    return new DoubleColumn(values, count, validity);
  }

  private Column decimals() throws IOException {
    DataType type = field.type();
    boolean asStored = type.isDecimal() && type.scale() == field.detail();
    if (asStored && field.width() <= Long.BYTES) {
      return whole(digits -> digits);
    }
    ByteBuffer bytes = ByteBuffer.wrap(fixed().bytes()).order(LITTLE_ENDIAN);
    ColumnBuilder builder = ColumnBuilder.of(type, count);
    byte[] digits = new byte[field.width()];
    for (int row = 0, at = 0; row < count; row++, at += digits.length) {
      if (isNull(row)) {
        builder.appendNull();
      } else if (asStored && digits.length == 2 * Long.BYTES) {
        ((IntegerBuilder) builder)
            .append(new Int128(bytes.getLong(at + Long.BYTES), bytes.getLong(at)));
      } else {
        for (int i = 0; i < digits.length; i++) {
          digits[i] = bytes.get(at + digits.length - 1 - i);
        }
        JavaValues.append(
            builder,
            type,
            Conversions.value(new BigDecimal(new BigInteger(digits), field.detail()), type));
      }
    }
    return builder.build();
  }

  private TextColumn fixed() throws IOException {
    byte[] bytes =
        array
            .buffers()
            .get(VALUES)
            .read(file, (long) from * field.width(), (long) count * field.width())
            .array();
    int[] offsets = new int[count + 1];
    Arrays.setAll(offsets, row -> row * field.width());
    return new TextColumn(bytes, offsets, count, validity);
  }

  private TextColumn betweenOffsets() throws IOException {
    long[] stored = array.numbers(file, VALUES, field.width(), from, count + 1);
    byte[] bytes =
        array.buffers().get(BYTES).read(file, stored[0], stored[count] - stored[0]).array();
    int[] offsets = new int[count + 1];
    boolean nullsAreEmpty = true;
    for (int row = 0; row < count; row++) {
      Objects.checkFromToIndex(stored[row], stored[row + 1], stored[count]);
      offsets[row + 1] = (int) (stored[row + 1] - stored[0]);
      nullsAreEmpty &= !isNull(row) || offsets[row + 1] == offsets[row];
    }
    TextColumn texts = new TextColumn(bytes, offsets, count, validity);
    if (nullsAreEmpty) {
      return texts;
    }
    TextBuilder tidy = new TextBuilder(count);
    tidy.appendAll(texts);
    return tidy.build();
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps exactly its array.
  private TextColumn viewed() throws IOException {
    ByteBuffer views =
        array.buffers().get(VALUES).read(file, (long) from * VIEW_BYTES, (long) count * VIEW_BYTES);
    byte[][] buffers = new byte[array.buffers().size() - BYTES][];
    TextBuilder texts = new TextBuilder(count);
    long size = 0;
    for (int row = 0, at = 0; row < count; row++, at += VIEW_BYTES) {
      int length = isNull(row) ? 0 : Codec.checkSize(views.getInt(at));
      size = Codec.checkSize(size + length); // Views may overlap.
      if (isNull(row)) {
        texts.appendNull();
      } else if (length <= MAX_INLINE_BYTES) {
        texts.append(views.array(), at + Integer.BYTES, at + Integer.BYTES + length);
      } else {
        int buffer = views.getInt(at + 2 * Integer.BYTES);
        int start = views.getInt(at + 3 * Integer.BYTES);
        if (buffers[buffer] == null) {
          buffers[buffer] = array.buffers().get(BYTES + buffer).all(file);
        }
        texts.append(buffers[buffer], start, start + length);
      }
    }
    return texts.build();
  }

  private Column spelled(TextColumn stored, Function<byte[], String> spelling) {
    TextBuilder texts = new TextBuilder(count);
    for (int row = 0; row < count; row++) {
      JavaValues.append(
          texts,
          DataType.VARCHAR,
          isNull(row)
              ? null
              : spelling.apply(
                  Arrays.copyOfRange(
                      stored.bytes(), stored.offsets()[row], stored.offsets()[row + 1])));
    }
    return texts.build();
  }

  private static String interval(byte[] bytes) {
    ByteBuffer parts = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    return bytes.length == Long.BYTES
        ? Values.interval(0, parts.getInt(), 1000L * parts.getInt())
        : Values.interval(parts.getInt(), parts.getInt(), parts.getLong() / 1000);
  }
}
