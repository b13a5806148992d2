package dev.paceline.rdd.internal.io;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Kryo, with a class's name written once for each run and object identity kept within an element
 * but not between elements.
 */
final class KryoCodec implements Codec {
  private static final int FIRST_BUFFER_BYTES = 4 << 10;
  private static final int MAX_KEPT_BUFFER_BYTES = 1 << 20;

  /** Serves one thread at a time. One that has failed is dropped, as its state is unknown. */
  private record Session(ElementKryo kryo, Output output) {}

  private final Supplier<ElementKryo> newKryo;
  private final Queue<Session> idle = new ConcurrentLinkedQueue<>();

  KryoCodec(Supplier<ElementKryo> newKryo) {
    this.newKryo = newKryo;
  }

  @Override
  public byte[] encode(@Nullable Object[] elements) {
    Session session = borrow();
    for (Object element : elements) {
      try {
        session.kryo.writeClassAndObject(session.output, element);
      } catch (RuntimeException e) {
        throw new IllegalArgumentException(
            "Cannot serialize an element of %s: %s"
                .formatted(requireNonNull(element).getClass(), e.getMessage()),
            e);
      }
      session.kryo.endElement();
    }
    byte[] bytes = session.output.toBytes();
    giveBack(session);
    return bytes;
  }

  @Override
  public @Nullable Object[] decode(byte[] bytes, int count) {
    Session session = borrow();
    // Kryo does not promise to leave its input untouched, and tasks share these bytes.
    Input input = new Input(bytes.clone());
    Object[] elements = new Object[count];
    for (int i = 0; i < count; i++) {
      elements[i] = session.kryo.readClassAndObject(input);
      session.kryo.endElement();
    }
    giveBack(session);
    return elements;
  }

  private Session borrow() {
    Session session = idle.poll();
    return session != null
        ? session
        : new Session(newKryo.get(), new Output(FIRST_BUFFER_BYTES, -1));
  }

  private void giveBack(Session session) {
    session.kryo.reset();
    session.output.reset();
    if (session.output.getBuffer().length > MAX_KEPT_BUFFER_BYTES) {
      session.output.setBuffer(new byte[FIRST_BUFFER_BYTES], -1);
    }
    idle.add(session);
  }
}
