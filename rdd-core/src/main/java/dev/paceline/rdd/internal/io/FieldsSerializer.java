package dev.paceline.rdd.internal.io;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.paceline.rdd.internal.memory.ClassShape;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serializes a record or a plain object by its fields, through reflection.
 *
 * <p>Kryo's serializer for objects uses {@code sun.misc.Unsafe}, for which JDK 24 and later print a
 * warning. The one for records goes through their accessors, which a record may override.
 */
final class FieldsSerializer extends Serializer<Object> {
  private final Field[] fields;

  /** Whether a field's declared class is that of every value, which then needs no tag. */
  private final boolean[] certain;

  private final @Nullable Constructor<?> recordConstructor;

  FieldsSerializer(Class<?> type) {
    fields =
        (type.isRecord() ? ClassShape.recordFields(type) : keptFields(type)).toArray(Field[]::new);
    certain = new boolean[fields.length];
    for (int i = 0; i < fields.length; i++) {
      if (!fields[i].trySetAccessible()) {
        throw new KryoException(
            type.getName() + " is not Serializable, and its module does not show its fields");
      }
      Class<?> declared = fields[i].getType();
      certain[i] = !declared.isArray() && Modifier.isFinal(declared.getModifiers());
    }
    recordConstructor = type.isRecord() ? ClassShape.canonicalConstructor(type) : null;
  }

  /** By name, since reflection promises no order and another JVM may read what this one wrote. */
  private static List<Field> keptFields(Class<?> type) {
    return ClassShape.instanceFields(type).stream()
        .filter(field -> !Modifier.isTransient(field.getModifiers()))
        .sorted(Comparator.comparing(Field::getName))
        .toList();
  }

  @Override
  public void write(Kryo kryo, Output output, Object object) {
    for (int i = 0; i < fields.length; i++) {
      Class<?> type = fields[i].getType();
      Object value = ClassShape.read(fields[i], object);
      if (type.isPrimitive()) {
        kryo.writeObject(output, value);
      } else if (certain[i]) {
        kryo.writeObjectOrNull(output, value, type);
      } else {
        kryo.writeClassAndObject(output, value);
      }
    }
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<?> type) {
    try {
      if (recordConstructor != null) {
        Object[] values = new Object[fields.length];
        for (int i = 0; i < fields.length; i++) {
          values[i] = readField(kryo, input, i);
        }
        return recordConstructor.newInstance(values);
      }
      Object object = kryo.newInstance(type);
      kryo.reference(object);
      for (int i = 0; i < fields.length; i++) {
        fields[i].set(object, readField(kryo, input, i));
      }
      return object;
    } catch (ReflectiveOperationException e) {
      throw new KryoException("Cannot rebuild an object of " + type, e);
    }
  }

  private @Nullable Object readField(Kryo kryo, Input input, int index) {
    Class<?> type = fields[index].getType();
    if (type.isPrimitive()) {
      return kryo.readObject(input, type);
    }
    return certain[index] ? kryo.readObjectOrNull(input, type) : kryo.readClassAndObject(input);
  }
}
