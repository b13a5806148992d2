package dev.paceline.rdd.internal.io;

import dev.paceline.rdd.internal.memory.Immutability;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Java's own serialization: slow and large, but it honours every class's own form. */
final class JavaCodec implements Codec {
  private final ClassFinder classes;

  JavaCodec(ClassFinder classes) {
    this.classes = classes;
  }

  @Override
  public byte[] encode(@Nullable Object[] elements) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new RememberingOutput(bytes)) {
      for (Object element : elements) {
        out.writeObject(element);
        // Elements that share a mutable object must not share it once decoded.
        if (!Immutability.isImmutable(element)) {
          out.reset();
        }
      }
    } catch (NotSerializableException e) {
      throw new IllegalArgumentException(
          "Cannot serialize an element, because %s is not Serializable".formatted(e.getMessage()),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public @Nullable Object[] decode(byte[] bytes, int count) {
    Object[] elements = new Object[count];
    try (ObjectInputStream in = new FindingInput(new ByteArrayInputStream(bytes))) {
      for (int i = 0; i < count; i++) {
        elements[i] = in.readObject();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("Class " + e.getMessage() + " is not on the class path", e);
    }
    return elements;
  }

  /** Stands in for the optionals of outer joins, which the JDK does not make serializable. */
  private record SerialOptional(@Nullable Object value) implements Serializable {
    private Object readResolve() {
      return Optional.ofNullable(value);
    }
  }

  private final class RememberingOutput extends ObjectOutputStream {
    RememberingOutput(OutputStream out) throws IOException {
      super(out);
      enableReplaceObject(true);
    }

    @Override
    protected void annotateClass(Class<?> type) {
      classes.remember(type);
    }

    @Override
    protected Object replaceObject(Object object) {
      return object instanceof Optional<?> optional
          ? new SerialOptional(optional.orElse(null))
          : object;
    }
  }

  private final class FindingInput extends ObjectInputStream {
    FindingInput(InputStream in) throws IOException {
      super(in);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      Class<?> found = classes.find(type.getName());
      return found != null ? found : super.resolveClass(type);
    }
  }
}
