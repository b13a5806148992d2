package dev.paceline.sql.internal.objects;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a record from the columns that have the names of its components. */
public final class RecordMaker<T extends Record> implements RowMaker<T> {
  private final Class<T> type;
  private final List<String> names;
  private final int[] columns;
  private final Class<?>[] componentTypes;
  private transient volatile @Nullable Constructor<T> constructor;

  private RecordMaker(Class<T> type, List<String> names) {
    this.type = type;
    this.names = names;
    RecordComponent[] components = type.getRecordComponents();
    columns =
        Stream.of(components)
            .mapToInt(component -> Conversions.columnNamed(component.getName(), names))
            .toArray();
    componentTypes = Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
  }

  /** Fails at once if a component has no column. */
  public static <T extends Record> RowMaker<T> of(Class<T> type, List<String> names) {
    return new RecordMaker<>(type, names);
  }

  @Override
  public T make(@Nullable Object[] values) {
    @Nullable Object[] arguments = new Object[columns.length];
    Arrays.setAll(
        arguments,
        i -> Conversions.convert(values[columns[i]], componentTypes[i], names.get(columns[i])));
    try {
      return constructor().newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "The constructor of " + type.getSimpleName() + " refused a row: " + e.getCause(),
          e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("Cannot construct " + type, e);
    }
  }

  private Constructor<T> constructor() throws NoSuchMethodException {
    Constructor<T> known = constructor;
    if (known == null) {
      known = type.getDeclaredConstructor(componentTypes);
      known.setAccessible(true);
      constructor = known;
    }
    return known;
  }
}
