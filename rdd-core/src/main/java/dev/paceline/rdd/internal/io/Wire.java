package dev.paceline.rdd.internal.io;

import dev.paceline.rdd.internal.memory.ClassShape;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Carries closures, splits and the engine's own objects between processes of one build.
 *
 * <p>This is Java serialization, which alone can carry lambdas. It also takes optionals, {@link
 * Data}, and records that are not declared {@code Serializable}. Thread-safe.
 */
public final class Wire {
  /** Says that an object could not be written, and which. */
  public static final class Refusal extends IllegalArgumentException {
    private final transient @Nullable Object culprit;

    private Refusal(@Nullable Object culprit, NotSerializableException cause) {
      super(cause.getMessage() + " is not serializable", cause);
      this.culprit = culprit;
    }

    public @Nullable Object culprit() {
      return culprit;
    }
  }

  private final ClassFinder classes;
  private final Codec elements;

  Wire(ClassFinder classes, Codec elements) {
    this.classes = classes;
    this.elements = elements;
  }

  public byte[] write(@Nullable Object value) {
    return write(value, UnaryOperator.identity());
  }

  /** Writes what {@code replace} gives for each object that is reached. */
  public byte[] write(@Nullable Object value, UnaryOperator<Object> replace) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Output out = new Output(bytes, replace)) {
      try {
        out.writeObject(value);
      } catch (NotSerializableException e) {
        throw new Refusal(out.culprit, e);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public @Nullable Object read(byte[] bytes) {
    return read(bytes, UnaryOperator.identity());
  }

  /** Gives what {@code resolve} makes of each object that is read. */
  public @Nullable Object read(byte[] bytes, UnaryOperator<Object> resolve) {
    try (Input in = new Input(new ByteArrayInputStream(bytes), resolve)) {
      return in.readObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new NoClassDefFoundError(
          e.getMessage()
              + " did not reach this process. Put it in a jar, and run that with paceline submit.");
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record EncodedData(byte[] bytes) implements Serializable {}

  private record OptionalValue(@Nullable Object value) implements Serializable {}

  @SuppressWarnings("ArrayRecordComponent")
  private record RecordValues(Class<?> type, @Nullable Object[] values) implements Serializable {
    static RecordValues of(Object record) {
      List<Field> fields = ClassShape.recordFields(record.getClass());
      fields.forEach(field -> field.setAccessible(true));
      return new RecordValues(
          record.getClass(),
          fields.stream().map(field -> ClassShape.read(field, record)).toArray());
    }

    Object rebuild() throws InvalidObjectException {
      try {
        return ClassShape.canonicalConstructor(type).newInstance(values);
      } catch (ReflectiveOperationException e) {
        InvalidObjectException failure = new InvalidObjectException("Cannot rebuild a " + type);
        failure.initCause(e);
        throw failure;
      }
    }
  }

  private final class Output extends ObjectOutputStream {
    private final UnaryOperator<Object> replace;
    @Nullable Object culprit;

    Output(OutputStream out, UnaryOperator<Object> replace) throws IOException {
      super(out);
      this.replace = replace;
      enableReplaceObject(true);
    }

    @Override
    protected void annotateClass(Class<?> type) {
      classes.remember(type);
    }

    @Override
    protected Object replaceObject(Object original) {
      Object object = replace.apply(original);
      if (object instanceof Data<?> data) {
        return new EncodedData(elements.encode(new Object[] {data.value()}));
      } else if (object instanceof Serializable) {
        return object;
      } else if (object instanceof Optional<?> optional) {
        return new OptionalValue(optional.orElse(null));
      } else if (object instanceof Record) {
        return RecordValues.of(object);
      }
      culprit = object;
      return object;
    }
  }

  private final class Input extends ObjectInputStream {
    private final UnaryOperator<Object> resolve;

    Input(InputStream in, UnaryOperator<Object> resolve) throws IOException {
      super(in);
      this.resolve = resolve;
      enableResolveObject(true);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      Class<?> found = classes.find(type.getName());
      return found != null ? found : super.resolveClass(type);
    }

    @Override
    protected Object resolveObject(Object object) throws IOException {
      if (object instanceof EncodedData data) {
        return new Data<>(Elements.cast(elements.decode(data.bytes, 1)[0]));
      } else if (object instanceof OptionalValue optional) {
        return Optional.ofNullable(optional.value);
      }
      return resolve.apply(object instanceof RecordValues record ? record.rebuild() : object);
    }
  }
}
