package dev.paceline.rdd.internal.memory;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that an object keeps alive.
 *
 * <p>The libraries that measure this exactly need an agent or {@code --add-opens}. This reads the
 * fields of users' classes, goes through the public interfaces of the JDK's, and extrapolates from
 * a sample of any large array or collection.
 */
public final class HeapSize {
  private static final int SAMPLE = 32;
  private static final int ARRAY_HEADER_BYTES = 16;
  private static final int STRING_BYTES = 24;
  private static final int ENTRY_BYTES = 40;

  /** As G1 chooses it: a power of two from 1 to 32 MB that makes for about 2,048 regions. */
  private static final long REGION_BYTES =
      Long.highestOneBit(
          2 * Math.max(1 << 20, Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 2048)) - 1);

  /** An object to visit, which stands for {@code weight} others like it. */
  private record Visit(Object object, double weight) {}

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Visit> pending = new ArrayDeque<>();

  private final Set<Object> paidFor;

  /** Prepares one measurement, in which the objects in {@code paidFor} are free. */
  HeapSize(Set<Object> paidFor) {
    this.paidFor = paidFor;
  }

  public static long of(@Nullable Object root) {
    return new HeapSize(Collections.emptySet()).measure(root);
  }

  /**
   * Returns the heap that an array of so many bytes takes out of use. The default collector cuts
   * the heap into regions, which only an array of half a region or more may span, and that shares
   * them with nothing. In a small heap this wastes up to half of what a column takes.
   */
  public static long ofArray(long bytes) {
    long size = ClassShape.align(ARRAY_HEADER_BYTES + bytes);
    return size >= REGION_BYTES / 2
        ? (size + REGION_BYTES - 1) / REGION_BYTES * REGION_BYTES
        : size;
  }

  /** Leaves out what {@code shared} keeps alive anyway. */
  public static long without(Object root, Object shared) {
    HeapSize known = new HeapSize(Collections.emptySet());
    known.measure(shared);
    return new HeapSize(known.seen).measure(root);
  }

  long measure(@Nullable Object root) {
    enqueue(root, 1);
    double bytes = 0;
    for (Visit visit = pending.poll(); visit != null; visit = pending.poll()) {
      bytes += visit.weight * visit(visit.object, visit.weight);
    }
    return (long) bytes;
  }

  /** Returns the objects that the measurement came upon. */
  Set<Object> seen() {
    return seen;
  }

  private void enqueue(@Nullable Object object, double weight) {
    boolean shared =
        object instanceof Enum<?>
            || object instanceof Class<?>
            || object instanceof ClassLoader
            || object instanceof Thread;
    if (object != null && !shared && seen.add(object) && !paidFor.contains(object)) {
      pending.add(new Visit(object, weight));
    }
  }

  private long visit(Object object, double weight) {
    if (object instanceof String text) {
      return STRING_BYTES + ClassShape.align(ARRAY_HEADER_BYTES + textBytes(text));
    }
    Class<?> type = object.getClass();
    if (type.isArray()) {
      if (object instanceof Object[] array) {
        sample(Arrays.asList(array), weight);
      }
      long length = Array.getLength(object);
      return ClassShape.align(
          ARRAY_HEADER_BYTES + length * ClassShape.width(type.getComponentType()));
    }
    ClassShape shape = ClassShape.of(type);
    for (Field field : shape.references()) {
      enqueue(ClassShape.read(field, object), weight);
    }
    return shape.shallowBytes() + (shape.references().isEmpty() ? hidden(object, weight) : 0);
  }

  /** Accounts for what a JDK class keeps in fields that cannot be read. */
  private long hidden(Object object, double weight) {
    if (object instanceof Collection<?> collection) {
      sample(collection, weight);
      long each = collection instanceof RandomAccess ? ClassShape.REFERENCE_BYTES + 1 : ENTRY_BYTES;
      return ARRAY_HEADER_BYTES + each * collection.size();
    } else if (object instanceof Map<?, ?> map) {
      sample(map.keySet(), weight);
      sample(map.values(), weight);
      return ARRAY_HEADER_BYTES + (long) ENTRY_BYTES * map.size();
    } else if (object instanceof Optional<?> optional) {
      enqueue(optional.orElse(null), weight);
    } else if (object instanceof CharSequence text) {
      return ARRAY_HEADER_BYTES + 2L * text.length();
    } else if (object instanceof BitSet bits) {
      return ARRAY_HEADER_BYTES + bits.size() / 8L;
    } else if (object instanceof BigInteger number) {
      return ARRAY_HEADER_BYTES + number.bitLength() / 8L;
    } else if (object instanceof ByteBuffer buffer) {
      return buffer.capacity();
    } else if (object instanceof LocalDateTime time) {
      enqueue(time.toLocalDate(), weight);
      enqueue(time.toLocalTime(), weight);
    }
    return 0;
  }

  private void sample(Collection<?> elements, double weight) {
    int size = elements.size();
    int taken = Math.min(size, SAMPLE);
    double each = weight * size / Math.max(1, taken);
    if (elements instanceof List<?> list && elements instanceof RandomAccess) {
      for (long i = 0; i < taken; i++) {
        enqueue(list.get((int) (i * size / taken)), each);
      }
    } else {
      Iterator<?> iterator = elements.iterator();
      for (int i = 0; i < taken && iterator.hasNext(); i++) {
        enqueue(iterator.next(), each);
      }
    }
  }

  private static long textBytes(String text) {
    for (int i = 0; i < Math.min(text.length(), SAMPLE); i++) {
      if (text.charAt(i) > 0xff) {
        return 2L * text.length();
      }
    }
    return text.length();
  }
}
