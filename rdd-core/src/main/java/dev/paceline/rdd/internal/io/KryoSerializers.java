package dev.paceline.rdd.internal.io;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import dev.paceline.rdd.function.KeyValue;
import java.lang.reflect.Modifier;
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
