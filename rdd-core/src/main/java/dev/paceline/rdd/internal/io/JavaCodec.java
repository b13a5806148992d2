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
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Java's own serialization: slow and large, but it honours every class's own form. */
public final class JavaCodec implements Codec {
  @Override
  public byte[] encode(@Nullable Object[] elements, int from, int to) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      for (int i = from; i < to; i++) {
        out.writeObject(elements[i]);
        // Elements that share a mutable object must not share it once decoded.
        if (!Immutability.isImmutable(elements[i])) {
          out.reset();
        }
      }
    } catch (NotSerializableException e) {
      throw new IllegalArgumentException(
          "Cannot serialize %s: make it Serializable, or use Kryo.".formatted(e.getMessage()), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public @Nullable Object[] decode(byte[] bytes, int count) {
    Object[] elements = new Object[count];
    try (ObjectInputStream in = new ContextObjectInput(new ByteArrayInputStream(bytes))) {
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

  /** Also finds the classes of an application whose loader lies below ours. */
  private static final class ContextObjectInput extends ObjectInputStream {
    ContextObjectInput(InputStream in) throws IOException {
      super(in);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException e) {
        return super.resolveClass(type);
      }
    }
  }
}
