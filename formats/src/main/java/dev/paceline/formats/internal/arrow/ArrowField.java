package dev.paceline.formats.internal.arrow;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.typed.TooLargeException;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Interval;
import org.apache.arrow.flatbuf.IntervalUnit;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;
import org.jspecify.annotations.Nullable;

/**
 * A field of a schema.
 *
 * @param tag one of Arrow's {@link Type}s
 * @param width the bytes of a fixed-size value or of an offset, or the length of a fixed-size list
 * @param detail a time's unit, a decimal's scale, or one of the constants here
 * @param typeIds of a union's children
 * @param dictionary if present, this field has the codes, and that one the values
 */
record ArrowField(
    String name,
    byte tag,
    DataType type,
    int width,
    int detail,
    List<ArrowField> children,
    List<Integer> typeIds,
    @Nullable Dictionary dictionary)
    implements Serializable {
  record Dictionary(long id, ArrowField values) implements Serializable {}

  static final int UNSIGNED = 1;
  static final int UUID = 1;

  static ArrowField of(Field field, int depth) throws IOException {
    if (depth > Values.MAX_DEPTH) {
      throw new TooLargeException("its fields nest more than " + Values.MAX_DEPTH + " deep");
    }
    List<ArrowField> children = new ArrayList<>();
    while (children.size() < field.childrenLength()) {
      children.add(of(field.children(children.size()), depth + 1));
    }
    ArrowField bare =
        new ArrowField(
            requireNonNullElse(field.name(), ""),
            field.typeType(),
            DataType.VARCHAR,
            Integer.BYTES,
            0,
            children,
            List.of(),
            null);
    ArrowField values = bare.typed(field);
    if (field.dictionary() == null) {
      return values;
    }
    Int index = field.dictionary().indexType();
    ArrowField codes = index == null ? bare : bare.whole(index);
    return new ArrowField(
        bare.name,
        Type.Int,
        codes.type,
        codes.width,
        codes.detail,
        List.of(),
        List.of(),
        new Dictionary(field.dictionary().id(), values));
  }

  /** The SQL type of the field's values. */
  DataType valueType() {
    return dictionary != null
        ? dictionary.values.valueType()
        : tag == Type.RunEndEncoded ? children.get(1).valueType() : type;
  }

  boolean hasNanoseconds() {
    return all()
        .anyMatch(
            it ->
                (it.tag == Type.Time || it.tag == Type.Timestamp || it.tag == Type.Duration)
                    && it.detail == TimeUnit.NANOSECOND);
  }

  /** This field and all that lie under it, those in dictionaries too. */
  Stream<ArrowField> all() {
    return Stream.concat(
        Stream.of(this),
        (dictionary != null ? Stream.of(dictionary.values) : children.stream())
            .flatMap(ArrowField::all));
  }

  private ArrowField as(DataType type, int width, int detail) {
    return new ArrowField(name, tag, type, width, detail, children, typeIds, null);
  }

  private ArrowField typed(Field field) {
    return switch (tag) {
      case Type.Null -> as(DataType.NULL, 0, 0);
      case Type.Bool -> as(DataType.BOOLEAN, 0, 0);
      case Type.Int -> whole((Int) field.type(new Int()));
      case Type.FloatingPoint -> {
        int bytes = 2 << ((FloatingPoint) field.type(new FloatingPoint())).precision();
        yield as(bytes == Double.BYTES ? DataType.DOUBLE : DataType.REAL, bytes, 0);
      }
      case Type.Decimal -> {
        Decimal decimal = (Decimal) field.type(new Decimal());
        Objects.checkIndex(Math.abs(decimal.scale()), 1000);
        yield as(
            Values.decimalType(decimal.precision(), decimal.scale()),
            decimal.bitWidth() / Byte.SIZE,
            decimal.scale());
      }
      case Type.Date -> {
        var date = new org.apache.arrow.flatbuf.Date();
        field.type(date);
        yield as(DataType.DATE, date.unit() == DateUnit.DAY ? Integer.BYTES : Long.BYTES, 0);
      }
      case Type.Time -> {
        Time time = (Time) field.type(new Time());
        yield as(DataType.TIME, time.bitWidth() / Byte.SIZE, time.unit());
      }
      case Type.Timestamp ->
          as(DataType.TIMESTAMP, Long.BYTES, ((Timestamp) field.type(new Timestamp())).unit());
      case Type.Duration -> {
        var duration = new org.apache.arrow.flatbuf.Duration();
        field.type(duration);
        yield as(DataType.INTERVAL_MICROS, Long.BYTES, duration.unit());
      }
      case Type.Interval -> {
        short unit = ((Interval) field.type(new Interval())).unit();
        yield as(
            unit == IntervalUnit.YEAR_MONTH ? DataType.INTERVAL_MONTHS : type,
            Integer.BYTES << unit,
            0);
      }
      case Type.FixedSizeBinary ->
          as(
              type,
              ((FixedSizeBinary) field.type(new FixedSizeBinary())).byteWidth(),
              isUuid(field) ? UUID : 0);
      case Type.FixedSizeList ->
          as(type, ((FixedSizeList) field.type(new FixedSizeList())).listSize(), 0);
      case Type.LargeUtf8, Type.LargeBinary, Type.LargeList, Type.LargeListView ->
          as(type, Long.BYTES, 0);
      case Type.Union -> {
        Union union = (Union) field.type(new Union());
        List<Integer> ids =
            IntStream.range(0, children.size())
                .mapToObj(i -> union.typeIdsLength() == 0 ? i : union.typeIds(i))
                .toList();
        yield new ArrowField(
            name,
            tag,
            type,
            union.mode() == UnionMode.Dense ? Integer.BYTES : 0,
            0,
            children,
            ids,
            null);
      }
      case Type.Utf8,
          Type.Binary,
          Type.Utf8View,
          Type.BinaryView,
          Type.List,
          Type.ListView,
          Type.Map,
          Type.Struct_,
          Type.RunEndEncoded ->
          this;
      default ->
          throw new UnsupportedOperationException(
              "column \"" + name + "\" has a type of a newer Arrow");
    };
  }

  private ArrowField whole(Int integer) {
    int bytes = integer.bitWidth() / Byte.SIZE;
    DataType holding =
        switch (integer.isSigned() ? bytes : 2 * bytes) {
          case 1 -> DataType.TINYINT;
          case 2 -> DataType.SMALLINT;
          case 4 -> DataType.INTEGER;
          case 8 -> DataType.BIGINT;
          default -> Values.UNSIGNED_BIGINT;
        };
    return as(holding, bytes, integer.isSigned() ? 0 : UNSIGNED);
  }

  private static boolean isUuid(Field field) {
    return IntStream.range(0, field.customMetadataLength())
        .anyMatch(i -> "arrow.uuid".equals(field.customMetadata(i).value()));
  }
}
