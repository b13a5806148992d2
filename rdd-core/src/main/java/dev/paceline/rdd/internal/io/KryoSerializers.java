package dev.paceline.rdd.internal.io;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import dev.paceline.rdd.internal.memory.ClassShape;
import dev.paceline.rdd.internal.memory.KeyValue;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The serializers that {@link ElementKryo} adds to Kryo's own. */
final class KryoSerializers {
  private KryoSerializers() {}

  /** Returns whether a JDK class is known to its users only as a list, set or map. */
  static boolean isPlainView(Class<?> type) {
    return !Modifier.isPublic(type.getModifiers())
        && Stream.of(SortedSet.class, SortedMap.class, EnumSet.class, Queue.class)
            .noneMatch(richer -> richer.isAssignableFrom(type));
  }

  /** Reads a view, or an unmodifiable collection, back as an ordinary one in the same order. */
  static Serializer<?> ofView(Class<?> type) {
    if (Map.class.isAssignableFrom(type)) {
      return new MapSerializer<Map<Object, Object>>() {
        @Override
        protected Map<Object, Object> create(
            Kryo kryo, Input input, Class<? extends Map<Object, Object>> view, int size) {
          return new LinkedHashMap<>();
        }
      };
    }
    return new CollectionSerializer<Collection<Object>>() {
      @Override
      protected Collection<Object> create(
          Kryo kryo, Input input, Class<? extends Collection<Object>> view, int size) {
        return Set.class.isAssignableFrom(view) ? new LinkedHashSet<>() : new ArrayList<>(size);
      }
    };
  }

  /** The commonest element of all, without reflection. */
  static final class OfPair extends Serializer<Object> {
    private final BinaryOperator<Object> newPair;

    OfPair(BinaryOperator<Object> newPair) {
      this.newPair = newPair;
    }

    @Override
    public void write(Kryo kryo, Output output, Object object) {
      KeyValue<?, ?> pair = (KeyValue<?, ?>) object;
      kryo.writeClassAndObject(output, pair.key());
      kryo.writeClassAndObject(output, pair.value());
    }

    @Override
    public Object read(Kryo kryo, Input input, Class<?> type) {
      return newPair.apply(kryo.readClassAndObject(input), kryo.readClassAndObject(input));
    }
  }

  /** An entry of one of the JDK's maps, read back as an equal one that stands alone. */
  static final class OfEntry extends Serializer<Map.Entry<?, ?>> {
    @Override
    public void write(Kryo kryo, Output output, Map.Entry<?, ?> entry) {
      kryo.writeClassAndObject(output, entry.getKey());
      kryo.writeClassAndObject(output, entry.getValue());
    }

    @Override
    public Map.Entry<?, ?> read(Kryo kryo, Input input, Class<? extends Map.Entry<?, ?>> type) {
      return new AbstractMap.SimpleEntry<>(
          kryo.readClassAndObject(input), kryo.readClassAndObject(input));
    }
  }

  /**
   * A record by its fields. Kryo's own serializer goes through the accessors, which a record may
   * override, and spends a class tag on components whose class is already certain.
   */
  static final class OfRecord extends Serializer<Object> {
    private final Field[] fields;
    private final boolean[] certain;
    private final Constructor<?> constructor;

    OfRecord(Class<?> type) {
      RecordComponent[] components = type.getRecordComponents();
      Class<?>[] types = new Class<?>[components.length];
      fields = new Field[components.length];
      certain = new boolean[components.length];
      try {
        for (int i = 0; i < components.length; i++) {
          types[i] = components[i].getType();
          certain[i] = !types[i].isArray() && Modifier.isFinal(types[i].getModifiers());
          fields[i] = type.getDeclaredField(components[i].getName());
          fields[i].setAccessible(true);
        }
        constructor = type.getDeclaredConstructor(types);
        constructor.setAccessible(true);
      } catch (ReflectiveOperationException e) {
        throw new KryoException("Cannot take apart " + type, e);
      }
    }

    @Override
    public void write(Kryo kryo, Output output, Object record) {
      for (int i = 0; i < fields.length; i++) {
        Class<?> type = fields[i].getType();
        Object value = ClassShape.read(fields[i], record);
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
    public Object read(Kryo kryo, Input input, Class<?> recordType) {
      Object[] values = new Object[fields.length];
      for (int i = 0; i < fields.length; i++) {
        Class<?> type = fields[i].getType();
        if (type.isPrimitive()) {
          values[i] = kryo.readObject(input, type);
        } else if (certain[i]) {
          values[i] = kryo.readObjectOrNull(input, type);
        } else {
          values[i] = kryo.readClassAndObject(input);
        }
      }
      try {
        return constructor.newInstance(values);
      } catch (ReflectiveOperationException e) {
        throw new KryoException("Cannot rebuild " + recordType, e);
      }
    }
  }

  /** One object by Java serialization, sharing no state with the next as Kryo's own would. */
  static final class ByJava extends Serializer<Object> {
    private final Codec java;

    ByJava(Codec java) {
      this.java = java;
    }

    @Override
    public void write(Kryo kryo, Output output, Object object) {
      byte[] bytes = java.encode(new Object[] {object});
      output.writeVarInt(bytes.length, true);
      output.writeBytes(bytes);
    }

    @Override
    public Object read(Kryo kryo, Input input, Class<?> type) {
      return requireNonNull(java.decode(input.readBytes(input.readVarInt(true)), 1)[0]);
    }
  }
}
