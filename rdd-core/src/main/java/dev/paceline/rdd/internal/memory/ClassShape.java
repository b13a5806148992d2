package dev.paceline.rdd.internal.memory;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The heap layout of a class, assuming compressed references.
 *
 * @param shallowBytes the size of an instance without what it refers to
 * @param references its readable reference fields; the JDK's own classes hide theirs
 */
public record ClassShape(long shallowBytes, List<Field> references) {
  static final int HEADER_BYTES = 12;
  static final int REFERENCE_BYTES = 4;

  private static final ByClass<ClassShape> SHAPES = new ByClass<>(ClassShape::measure);

  private static ClassShape measure(Class<?> type) {
    long bytes = HEADER_BYTES;
    List<Field> references = new ArrayList<>();
    for (Field field : instanceFields(type)) {
      bytes += width(field.getType());
      if (!field.getType().isPrimitive() && field.trySetAccessible()) {
        references.add(field);
      }
    }
    return new ClassShape(align(bytes), List.copyOf(references));
  }

  static ClassShape of(Class<?> type) {
    return SHAPES.get(type);
  }

  public static List<Field> instanceFields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  /**
   * Returns a record's fields in the order of its components, which reflection does not promise.
   */
  public static List<Field> recordFields(Class<?> type) {
    List<String> names =
        Stream.of(type.getRecordComponents()).map(RecordComponent::getName).toList();
    List<Field> fields = instanceFields(type);
    fields.sort(Comparator.comparingInt(field -> names.indexOf(field.getName())));
    return fields;
  }

  /** Returns the constructor that takes a record's components, made accessible. */
  public static Constructor<?> canonicalConstructor(Class<?> type) {
    Class<?>[] parameters =
        Stream.of(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      Constructor<?> constructor = type.getDeclaredConstructor(parameters);
      constructor.setAccessible(true);
      return constructor;
    } catch (NoSuchMethodException e) {
      throw new LinkageError(type + " has no canonical constructor", e);
    }
  }

  /** Reads a field that has been made accessible. */
  public static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot read " + field + ", which was made accessible", e);
    }
  }

  static int width(Class<?> type) {
    if (type == long.class || type == double.class) {
      return 8;
    }
    if (type == byte.class || type == boolean.class) {
      return 1;
    }
    return type == short.class || type == char.class ? 2 : 4;
  }

  static long align(long bytes) {
    return (bytes + 7) & -8L;
  }
}
