package dev.paceline.formats.internal.arrow;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** One array of one batch, of which any run of rows can be read. */
record ArrowArray(
    ArrowField field,
    int length,
    long nulls,
    List<Buffer> buffers,
    List<ArrowArray> children,
    @Nullable ArrowDictionary dictionary)
    implements Serializable {

  /** Where a buffer lies in the file. */
  record Buffer(long position, long stored, Codec codec) implements Serializable {
    private static final long NOT_PACKED = -1;

    /** Some of its bytes, once unpacked, at the start of an array of their own. */
    ByteBuffer read(DataFile file, long from, long count) throws IOException {
      int size = Codec.checkSize(count);
      if (size == 0) {
        return ByteBuffer.allocate(0);
      }
      if (codec == Codec.NONE) {
        return ByteBuffer.wrap(
                file.read(position + Objects.checkFromIndexSize(from, size, stored), size))
            .order(LITTLE_ENDIAN);
      }
      byte[] all = all(file);
      Objects.checkFromIndexSize(from, size, all.length);
      return ByteBuffer.wrap(
              size == all.length ? all : Arrays.copyOfRange(all, (int) from, (int) from + size))
          .order(LITTLE_ENDIAN);
    }

    byte[] all(DataFile file) throws IOException {
      byte[] bytes = file.read(position, Codec.checkSize(stored));
      if (codec == Codec.NONE || bytes.length == 0) {
        return bytes;
      }
      long size = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).getLong();
      return size == NOT_PACKED
          ? Arrays.copyOfRange(bytes, Long.BYTES, bytes.length)
          : codec.unpack(bytes, Long.BYTES, size);
    }
  }

  /** The count of nulls, or -1 where they hide in a dictionary or in children. */
  long knownNulls() {
    return field.tag() == Type.Null
        ? length
        : field.dictionary() != null
                || field.tag() == Type.Union
                || field.tag() == Type.RunEndEncoded
            ? -1
            : nulls;
  }

  long bytes() {
    return buffers.stream().mapToLong(Buffer::stored).sum()
        + children.stream().mapToLong(ArrowArray::bytes).sum();
  }

  private boolean isNested() {
    return !children.isEmpty() || field.tag() == Type.Struct_;
  }

  Column column(DataFile file, int from, int count) throws IOException {
    Objects.checkFromIndexSize(from, count, length);
    DataType type = field.valueType();
    if (count == 0 || knownNulls() == length) {
      return Columns.nulls(type, count);
    }
    if (field.dictionary() != null) {
      return decoded(file, (IntegerColumn) FlatArrays.read(this, file, from, count), type);
    }
    if (!isNested()) {
      return FlatArrays.read(this, file, from, count);
    }
    ColumnBuilder builder = ColumnBuilder.of(type, count);
    for (Object value : objects(file, from, count)) {
      JavaValues.append(
          builder,
          type,
          value != null && type.equals(DataType.VARCHAR) ? Values.text(value) : value);
    }
    return builder.build();
  }

  private Column decoded(DataFile file, IntegerColumn codes, DataType type) throws IOException {
    if (codes.nullCount() == codes.length()) {
      return Columns.nulls(type, codes.length());
    }
    Column entries = requireNonNull(dictionary).column(file);
    int[] rows = new int[codes.length()];
    Arrays.setAll(
        rows,
        row ->
            codes.isNull(row)
                ? entries.length()
                : (int) Objects.checkIndex(codes.getLong(row), entries.length()));
    return entries instanceof TextColumn texts
            && !texts.mayHaveNulls()
            && texts.length() <= Math.max(Byte.MAX_VALUE, codes.length())
        ? new DictionaryColumn(codes, texts)
        : Columns.concat(type, List.of(entries, Columns.nulls(type, 1))).gather(rows, rows.length);
  }

  /** The values as the objects of {@link JavaValues}, and Lists and Maps of them. */
  List<@Nullable Object> objects(DataFile file, int from, int count) throws IOException {
    Objects.checkFromIndexSize(from, count, length);
    Codec.checkSize(32L * count);
    ArrowField.Dictionary encoding = field.dictionary();
    List<@Nullable Object> objects = new ArrayList<>(count);
    if (count > 0 && isNested()) {
      return new NestedArrays(this, file, from, count).objects();
    }
    if (count > 0
        && dictionary != null
        && encoding != null
        && !encoding.values().children().isEmpty()) {
      List<@Nullable Object> entries = dictionary.objects(file);
      IntegerColumn codes = (IntegerColumn) FlatArrays.read(this, file, from, count);
      IntStream.range(0, count)
          .forEach(
              row -> objects.add(codes.isNull(row) ? null : entries.get((int) codes.getLong(row))));
      return objects;
    }
    Column column = column(file, from, count);
    IntStream.range(0, count)
        .forEach(row -> objects.add(JavaValues.get(column, field.valueType(), row)));
    return objects;
  }

  /** A set bit for each value that is present, or null if all are. */
  long @Nullable [] validity(DataFile file, int from, int count) throws IOException {
    return nulls == 0 ? null : bits(file, 0, from, count);
  }

  long[] bits(DataFile file, int buffer, int from, int count) throws IOException {
    int skipped = from & 7;
    BitSet bits =
        BitSet.valueOf(buffers.get(buffer).read(file, from >>> 3, (skipped + count + 7L) >>> 3));
    return Arrays.copyOf(bits.get(skipped, skipped + count).toLongArray(), Bits.words(count));
  }

  /** Whole numbers of a given width from one of the buffers. */
  long[] numbers(DataFile file, int buffer, int width, int from, int count) throws IOException {
    ByteBuffer bytes = buffers.get(buffer).read(file, (long) from * width, (long) count * width);
    long[] values = new long[count];
    switch (width) {
      case Byte.BYTES -> Arrays.setAll(values, bytes::get);
      case Short.BYTES -> Arrays.setAll(values, row -> bytes.getShort(row * Short.BYTES));
      case Integer.BYTES -> Arrays.setAll(values, row -> bytes.getInt(row * Integer.BYTES));
      case Long.BYTES -> bytes.asLongBuffer().get(values);
      default -> throw new IOException("it has numbers of " + width + " bytes");
    }
    return values;
  }
}
