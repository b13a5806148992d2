package dev.paceline.rdd.internal.io;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.serializers.ClosureSerializer;
import com.esotericsoftware.kryo.serializers.DefaultSerializers;
import com.esotericsoftware.kryo.util.DefaultClassResolver;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import com.esotericsoftware.kryo.util.MapReferenceResolver;
import dev.paceline.rdd.internal.memory.Immutability;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.objenesis.strategy.StdInstantiatorStrategy;

/**
 * A Kryo that takes users' classes as they come, without registration or JVM flags.
 *
 * <p>Left alone, Kryo cannot open the JDK's classes, cannot rebuild its collection views, drops the
 * fields of a class that extends a collection, and ignores {@code writeObject} and its kin. Those
 * classes are given serializers that work.
 */
@SuppressWarnings("rawtypes") // Kryo declares the overridden methods with raw types.
final class ElementKryo extends Kryo {
  private static final Set<String> SERIALIZATION_HOOKS =
      Set.of("writeObject", "readObject", "writeReplace", "readResolve", "writeExternal");

  /** Kryo keeps only part of these: the milliseconds of a date, or the name of a time zone. */
  private static final List<Class<?>> LOSSY_IN_KRYO =
      List.of(Date.class, Calendar.class, TimeZone.class, Locale.class, Properties.class);

  private final Codec java;
  private final References references;

  ElementKryo(ClassFinder classes, List<Class<?>> registered, BinaryOperator<Object> newPair) {
    super(new Names(classes), new References());
    java = new JavaCodec(classes);
    references = (References) getReferenceResolver();
    setRegistrationRequired(false);
    setAutoReset(false);
    setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));

    // These numbers are part of the object file format, so additions go at the end.
    register(newPair.apply(0, 0).getClass(), new KryoSerializers.OfPair(newPair));
    register(ClosureSerializer.Closure.class, new KryoSerializers.ByJava(java));
    List.of(ArrayList.class, byte[].class, int[].class, long[].class, double[].class)
        .forEach(this::register);
    registered.forEach(this::register);
  }

  /** Forgets which objects have been seen, but not which class names. */
  void endElement() {
    references.reset();
  }

  @Override
  public Serializer getDefaultSerializer(Class type) {
    Class<?> subject = type;
    boolean serializable = Serializable.class.isAssignableFrom(subject);
    if (subject == UUID.class) {
      return new DefaultSerializers.UUIDSerializer();
    }
    if (subject == Timestamp.class) {
      return new DefaultSerializers.TimestampSerializer();
    }
    if (subject != Date.class
        && LOSSY_IN_KRYO.stream().anyMatch(t -> t.isAssignableFrom(subject))) {
      return new KryoSerializers.ByJava(java);
    }
    if (Map.Entry.class.isAssignableFrom(subject) && !serializable && isJdk(subject)) {
      return new KryoSerializers.OfEntry();
    }
    if (subject.isRecord()) {
      return serializable && hasHooks(subject)
          ? new KryoSerializers.ByJava(java)
          : new FieldsSerializer(subject);
    }
    if (Collection.class.isAssignableFrom(subject) || Map.class.isAssignableFrom(subject)) {
      if (isJdk(subject) && KryoSerializers.isPlainView(subject)) {
        return KryoSerializers.ofView(subject);
      }
      if (serializable && !(isJdk(subject) && hasPublicDefaultConstructor(subject))) {
        return new KryoSerializers.ByJava(java);
      }
    }
    return super.getDefaultSerializer(type);
  }

  /** Called for a class of which Kryo knows nothing, and which it would copy field by field. */
  @Override
  protected Serializer newDefaultSerializer(Class type) {
    return Serializable.class.isAssignableFrom(type) && needsItsOwnForm(type)
        ? new KryoSerializers.ByJava(java)
        : new FieldsSerializer(type);
  }

  private static boolean needsItsOwnForm(Class<?> type) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      if (owner != Object.class && owner != Number.class && (isJdk(owner) || hasHooks(owner))) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasHooks(Class<?> type) {
    return Arrays.stream(type.getDeclaredMethods())
        .anyMatch(method -> SERIALIZATION_HOOKS.contains(method.getName()));
  }

  private static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  private static boolean hasPublicDefaultConstructor(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && Arrays.stream(type.getConstructors()).anyMatch(c -> c.getParameterCount() == 0);
  }

  private static final class Names extends DefaultClassResolver {
    private final ClassFinder classes;

    Names(ClassFinder classes) {
      this.classes = classes;
    }

    @Override
    public Registration registerImplicit(Class type) {
      classes.remember(type);
      return super.registerImplicit(type);
    }

    @Override
    protected @Nullable Class getTypeByName(String name) {
      return classes.find(name);
    }
  }

  /** Tracks identity only where it can matter: values and records have none worth keeping. */
  private static final class References extends MapReferenceResolver {
    private static final ClassValue<Boolean> TRACKED =
        new ClassValue<>() {
          @Override
          protected Boolean computeValue(Class<?> type) {
            return !type.isRecord() && !Immutability.isValueClass(type);
          }
        };

    private boolean used;

    @Override
    public boolean useReferences(Class type) {
      boolean tracked = type != String.class && type != Long.class && TRACKED.get(type);
      used |= tracked;
      return tracked;
    }

    @Override
    public void reset() {
      if (used) {
        super.reset();
        used = false;
      }
    }
  }
}
