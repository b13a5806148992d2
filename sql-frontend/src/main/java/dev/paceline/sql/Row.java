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

  /** The number of columns. */
  public int size() {
    return values.length;
  }

  /** The value in the Java class of its column's type, or null. */
  public @Nullable Object get(int column) {
    return values[column];
  }

  /** The same as {@link #get(int)}, by name. */
  public @Nullable Object get(String column) {
    return get(indexOf(column));
  }

  /**
   * The value as the given class, or null. Any number can become a float or a double, any value a
   * {@code String}, and a date a {@code LocalDateTime}.
   */
  public <T> @Nullable T get(int column, Class<T> type) {
    return Conversions.convert(values[column], type, names.get(column));
  }

  /** The same as {@link #get(int, Class)}, by name. */
  public <T> @Nullable T get(String column, Class<T> type) {
    return get(indexOf(column), type);
  }

  /** Any value as the text that a cast to VARCHAR gives, or null. */
  public @Nullable String getString(int column) {
    return get(column, String.class);
  }

  /** The same as {@link #getString(int)}, by name. */
  public @Nullable String getString(String column) {
    return getString(indexOf(column));
  }

  /** A whole number of any type. It fails for NULL, and for a fraction. */
  public long getLong(int column) {
    return requireNonNull(get(column, long.class));
  }

  /** The same as {@link #getLong(int)}, by name. */
  public long getLong(String column) {
    return getLong(indexOf(column));
  }

  /** The nearest double to a number of any type. It fails for NULL. */
  public double getDouble(int column) {
    return requireNonNull(get(column, double.class));
  }

  /** The same as {@link #getDouble(int)}, by name. */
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

  /** Each name and value, as in <code>{id=7, name=Harbour}</code>, for people to read. */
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
