package dev.paceline.sql;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.paceline.sql.internal.objects.Conversions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row of a result. Columns are counted from zero, and their names match as they do in SQL. A
 * getter converts between numeric types if that keeps the value, and otherwise throws {@link
 * dev.paceline.error.QueryException}, as a primitive getter does for NULL.
 */
public final class Row implements Serializable {
  private final List<String> names;
  private final @Nullable Object[] values;

  Row(List<String> names, @Nullable Object[] values) {
    this.names = names;
    this.values = values;
  }

  public int size() {
    return values.length;
  }

  /** The value in the Java class of its column's type, or null. */
  public @Nullable Object get(int column) {
    return values[column];
  }

  public @Nullable Object get(String column) {
    return get(indexOf(column));
  }

  public <T> @Nullable T get(int column, Class<T> type) {
    return Conversions.convert(values[column], type, names.get(column));
  }

  public <T> @Nullable T get(String column, Class<T> type) {
    return get(indexOf(column), type);
  }

  /** Any value as the text that a cast to VARCHAR gives, or null. */
  public @Nullable String getString(int column) {
    return get(column, String.class);
  }

  public @Nullable String getString(String column) {
    return getString(indexOf(column));
  }

  public long getLong(int column) {
    return requireNonNull(get(column, long.class));
  }

  public long getLong(String column) {
    return getLong(indexOf(column));
  }

  public double getDouble(int column) {
    return requireNonNull(get(column, double.class));
  }

  public double getDouble(String column) {
    return getDouble(indexOf(column));
  }

  /** Rows are equal if their values are, whatever their columns are called. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Row that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return IntStream.range(0, size())
        .mapToObj(column -> names.get(column) + "=" + getString(column))
        .collect(joining(", ", "{", "}"));
  }

  private int indexOf(String column) {
    return Conversions.columnNamed(column, names);
  }
}
