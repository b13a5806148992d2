package dev.paceline.columnar.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Some rows, as columns of equal length. A batch may have rows but no columns. */
public record Batch(List<Column> columns, int rowCount) implements Serializable {
  public Batch {
    columns = List.copyOf(columns);
    for (Column column : columns) {
      if (column.length() != rowCount) {
        throw new IllegalArgumentException(
            "A column of %d values in a batch of %d rows".formatted(column.length(), rowCount));
      }
    }
  }

  /** Builds a batch from rows of the Java objects that {@link JavaValues} describes. */
  public static Batch ofRows(
      List<DataType> types, List<? extends List<? extends @Nullable Object>> rows) {
    List<Column> columns = new ArrayList<>();
    for (int index = 0; index < types.size(); index++) {
      ColumnBuilder builder = ColumnBuilder.of(types.get(index), rows.size());
      for (List<? extends @Nullable Object> row : rows) {
        JavaValues.append(builder, types.get(index), row.get(index));
      }
      columns.add(builder.build());
    }
    return new Batch(columns, rows.size());
  }

  /** Joins batches of the given types end to end. */
  public static Batch concat(List<DataType> types, List<Batch> batches) {
    List<Column> columns = new ArrayList<>();
    for (int index = 0; index < types.size(); index++) {
      List<Column> parts = new ArrayList<>(batches.size());
      for (Batch batch : batches) {
        parts.add(batch.column(index));
      }
      columns.add(Columns.concat(types.get(index), parts));
    }
    return new Batch(columns, Capacity.checked(batches.stream().mapToLong(Batch::rowCount).sum()));
  }

  public Column column(int index) {
    return columns.get(index);
  }

  /** Copies the first {@code count} of the given rows. */
  public Batch gather(int[] rows, int count) {
    return new Batch(columns.stream().map(column -> column.gather(rows, count)).toList(), count);
  }

  /** The same values, with the text spelt out in each column whose dictionary is unwanted. */
  public Batch withoutDictionaries(Predicate<TextColumn> unwanted) {
    List<Column> plain = new ArrayList<>(columns);
    plain.replaceAll(
        column ->
            column instanceof DictionaryColumn encoded && unwanted.test(encoded.dictionary())
                ? encoded.flatten()
                : column);
    return new Batch(plain, rowCount);
  }

  public Batch slice(int from, int to) {
    return new Batch(columns.stream().map(column -> column.slice(from, to)).toList(), to - from);
  }

  public long sizeInBytes() {
    long bytes = 0;
    for (Column column : columns) {
      bytes += column.sizeInBytes();
    }
    return bytes;
  }
}
