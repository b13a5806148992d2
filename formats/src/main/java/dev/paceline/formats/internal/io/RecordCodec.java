package dev.paceline.formats.internal.io;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.TextInterner;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes records of plain data as bytes, and reads them back.
 *
 * <p>The declared types of the components say what the bytes mean, so the bytes name no class and
 * can make none run. Java's serialization and Kryo each take longer to start than a new process
 * needs to read a table's whole description this way.
 */
public final class RecordCodec {
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  private record Shape(Constructor<?> constructor, Method[] accessors, Type[] types) {}

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          RecordComponent[] parts = type.getRecordComponents();
          Class<?>[] classes = new Class<?>[parts.length];
          Method[] accessors = new Method[parts.length];
          Type[] types = new Type[parts.length];
          for (int i = 0; i < parts.length; i++) {
            classes[i] = parts[i].getType();
            accessors[i] = parts[i].getAccessor();
            types[i] = parts[i].getGenericType();
          }
          try {
            return new Shape(type.getConstructor(classes), accessors, types);
          } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type + " is not a public record", e);
          }
        }
      };

  private RecordCodec() {}

  public static byte[] encode(Record value) {
    ByteSink out = new ByteSink();
    try {
      write(out, value.getClass(), value);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot encode " + value.getClass(), e);
    }
    return out.toArray();
  }

  /** A name of sixteen hex digits for a record's contents. */
  public static String digest(Record value) {
    byte[] bytes = encode(value);
    return HexFormat.of().toHexDigits(TextInterner.hash(bytes, 0, bytes.length));
  }

  /** The bytes must be those of a record of this type, as a checksum and a version can ensure. */
  public static <R extends Record> R decode(ByteBuffer in, Class<R> type) throws IOException {
    try {
      return type.cast(requireNonNull(read(in, type)));
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new IOException("The bytes are not those of a " + type.getSimpleName(), e);
    }
  }

  private static void write(ByteSink out, Type type, @Nullable Object value)
      throws ReflectiveOperationException {
    if (type == int.class || type == long.class) {
      out.putNumber(((Number) requireNonNull(value)).longValue());
      return;
    }
    out.putNumber(value == null ? 0 : 1);
    if (value == null) {
      return;
    }
    if (type == Object.class) {
      ValueCodec.write(out, value);
    } else if (value instanceof Record) {
      Shape shape = SHAPES.get(value.getClass());
      for (int i = 0; i < shape.types.length; i++) {
        write(out, shape.types[i], shape.accessors[i].invoke(value));
      }
    } else if (value instanceof List<?> list) {
      out.putNumber(list.size());
      Type elementType = ((ParameterizedType) type).getActualTypeArguments()[0];
      for (Object element : list) {
        write(out, elementType, element);
      }
    } else if (value instanceof Enum<?> constant) {
      out.putText(constant.name());
    } else {
      ValueCodec.write(out, value);
    }
  }

  private static @Nullable Object read(ByteBuffer in, Type type)
      throws ReflectiveOperationException {
    long number = ByteSink.readNumber(in);
    if (type == int.class) {
      return (int) number;
    }
    if (type == long.class) {
      return number;
    }
    if (number == 0) {
      return null;
    }
    if (type instanceof ParameterizedType list) {
      List<@Nullable Object> elements = new ArrayList<>();
      for (long left = ByteSink.readNumber(in); left > 0; left--) {
        elements.add(read(in, list.getActualTypeArguments()[0]));
      }
      return Collections.unmodifiableList(elements);
    }
    Class<?> named = (Class<?>) type;
    if (named.isRecord()) {
      Shape shape = SHAPES.get(named);
      @Nullable Object[] parts = new Object[shape.types.length];
      for (int i = 0; i < parts.length; i++) {
        parts[i] = read(in, shape.types[i]);
      }
      return shape.constructor.newInstance(parts);
    }
    return named.isEnum() ? constant(named, ByteSink.readText(in)) : ValueCodec.read(in);
  }

  private static Object constant(Class<?> type, String name) {
    for (Object constant : type.getEnumConstants()) {
      if (((Enum<?>) constant).name().equals(name)) {
        return constant;
      }
    }
    throw new IllegalArgumentException("No constant " + name);
  }
}
