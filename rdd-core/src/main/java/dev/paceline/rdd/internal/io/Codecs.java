package dev.paceline.rdd.internal.io;

import dev.paceline.rdd.internal.memory.Immutability;
import java.io.Serializable;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The codecs of one context. Kryo's classes are not loaded until one is used. Thread-safe. */
public final class Codecs {
  /** A choice of serializer and compression. Stored files record it. */
  public record Format(boolean kryo, boolean compressed) implements Serializable {}

  private final ClassFinder classes = new ClassFinder();
  private final Format format;
  private final List<Class<?>> registered;
  private final Codec java = new JavaCodec(classes);
  private final Codec plain;
  private final Codec portableKryo;

  /**
   * Creates the codecs.
   *
   * @param registered classes that Kryo writes as a number rather than by name
   * @param newPair makes the API's pair of two objects
   */
  public Codecs(Format format, List<Class<?>> registered, BinaryOperator<Object> newPair) {
    this.format = format;
    this.registered = registered;
    this.plain = format.kryo ? new Deferred(() -> kryo(registered, newPair)) : java;
    this.portableKryo = new Deferred(() -> kryo(List.of(), newPair));
  }

  private Codec kryo(List<Class<?>> registered, BinaryOperator<Object> newPair) {
    return new KryoCodec(() -> new ElementKryo(classes, registered, newPair));
  }

  public Format format() {
    return format;
  }

  public List<Class<?>> registered() {
    return registered;
  }

  /** Returns what carries closures to other processes. */
  public Wire wire() {
    return new Wire(classes, plain);
  }

  /** Returns the codec for data that only this context will read. */
  public Codec forScratch() {
    return format.compressed ? new Lz4Codec(plain) : plain;
  }

  /** Returns a codec that does not depend on this context's registrations. */
  public Codec forFiles(Format stored) {
    Codec codec = stored.kryo ? portableKryo : java;
    return stored.compressed ? new Lz4Codec(codec) : codec;
  }

  /** Also looks for classes where {@code type} came from. */
  public void lookBeside(Class<?> type) {
    classes.remember(type);
  }

  /** Returns a deep copy of {@code value}, or {@code value} itself if it cannot change. */
  public <T> T isolate(T value) {
    return Immutability.isImmutable(value) ? value : copier(value).get();
  }

  /** Returns a supplier of values like {@code value}, which share nothing that can change. */
  public <T> Supplier<T> copier(T value) {
    if (Immutability.isImmutable(value)) {
      return () -> value;
    } else if (value instanceof long[] longs) {
      return () -> Elements.cast(longs.clone());
    } else if (value instanceof double[] doubles) {
      return () -> Elements.cast(doubles.clone());
    } else if (value instanceof int[] ints) {
      return () -> Elements.cast(ints.clone());
    }
    byte[] bytes = plain.encode(new Object[] {value});
    return () -> Elements.cast(plain.decode(bytes, 1)[0]);
  }

  private static final class Deferred implements Codec {
    private final Supplier<Codec> create;
    private volatile @Nullable Codec codec;

    Deferred(Supplier<Codec> create) {
      this.create = create;
    }

    private Codec codec() {
      Codec current = codec;
      if (current == null) {
        // Two threads may each make one, which does no harm.
        current = create.get();
        codec = current;
      }
      return current;
    }

    @Override
    public byte[] encode(@Nullable Object[] elements) {
      return codec().encode(elements);
    }

    @Override
    public @Nullable Object[] decode(byte[] bytes, int count) {
      return codec().decode(bytes, count);
    }
  }
}
