package dev.paceline.formats.internal.arrow;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** Reads a run of an array that has children, as Lists and Maps. */
record NestedArrays(ArrowArray array, DataFile file, int from, int count) {
  List<@Nullable Object> objects() throws IOException {
    byte tag = array.field().tag();
    IntFunction<@Nullable Object> value =
        switch (tag) {
          case Type.Struct_ -> records();
          case Type.Union -> alternatives();
          case Type.RunEndEncoded -> runs();
          default -> lists();
        };
    long[] validity =
        tag == Type.Union || tag == Type.RunEndEncoded ? null : array.validity(file, from, count);
    List<@Nullable Object> objects = new ArrayList<>(count);
    for (int row = 0; row < count; row++) {
      objects.add(validity == null || Bits.get(validity, row) ? value.apply(row) : null);
    }
    return objects;
  }

  private IntFunction<@Nullable Object> records() throws IOException {
    List<String> names = array.field().children().stream().map(ArrowField::name).toList();
    List<List<@Nullable Object>> members = ofChildren(false);
    return row -> Values.map(names, members.stream().map(member -> member.get(row)).toList());
  }

  private IntFunction<@Nullable Object> alternatives() throws IOException {
    boolean dense = array.field().width() > 0;
    long[] ids = array.numbers(file, 0, Byte.BYTES, from, count);
    long[] places =
        dense
            ? array.numbers(file, 1, Integer.BYTES, from, count)
            : LongStream.range(0, count).toArray();
    List<List<@Nullable Object>> members = ofChildren(dense);
    return row ->
        members.get(array.field().typeIds().indexOf((int) ids[row])).get((int) places[row]);
  }

  private IntFunction<@Nullable Object> runs() throws IOException {
    List<List<@Nullable Object>> endsAndValues = ofChildren(true);
    long[] ends =
        endsAndValues.get(0).stream()
            .mapToLong(end -> ((Number) requireNonNull(end)).longValue())
            .toArray();
    return row ->
        endsAndValues.get(1).get(Math.abs(Arrays.binarySearch(ends, (long) from + row) + 1));
  }

  private List<List<@Nullable Object>> ofChildren(boolean whole) throws IOException {
    List<List<@Nullable Object>> values = new ArrayList<>();
    for (ArrowArray child : array.children()) {
      values.add(whole ? child.objects(file, 0, child.length()) : child.objects(file, from, count));
    }
    return values;
  }

  private IntFunction<@Nullable Object> lists() throws IOException {
    ArrowField field = array.field();
    long[] starts;
    long[] ends;
    if (field.tag() == Type.ListView || field.tag() == Type.LargeListView) {
      starts = array.numbers(file, 1, field.width(), from, count);
      long[] sizes = array.numbers(file, 2, field.width(), from, count);
      ends = IntStream.range(0, count).mapToLong(row -> starts[row] + sizes[row]).toArray();
    } else {
      starts =
          field.tag() == Type.FixedSizeList
              ? LongStream.rangeClosed(from, (long) from + count)
                  .map(row -> row * field.width())
                  .toArray()
              : array.numbers(file, 1, field.width(), from, count + 1);
      ends = Arrays.copyOfRange(starts, 1, count + 1);
    }
    int first = Math.toIntExact(Arrays.stream(starts).min().orElseThrow());
    int size = Math.toIntExact(Arrays.stream(ends).max().orElseThrow() - first);
    ArrowArray child = array.children().get(0);
    boolean map = field.tag() == Type.Map;
    List<@Nullable Object> keys =
        map ? child.children().get(0).objects(file, first, size) : List.of();
    List<@Nullable Object> elements =
        (map ? child.children().get(1) : child).objects(file, first, size);
    return row -> {
      int start = (int) (starts[row] - first);
      int end = (int) (ends[row] - first);
      return map
          ? Values.map(keys.subList(start, end), elements.subList(start, end))
          : elements.subList(start, end);
    };
  }
}
