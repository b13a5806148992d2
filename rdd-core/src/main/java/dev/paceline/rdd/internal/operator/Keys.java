package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.internal.io.Elements;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What hashing and sorting ask of a key. */
public final class Keys {
  private enum NaturalOrder implements Comparator<Object> {
    INSTANCE;

    @Override
    public int compare(@Nullable Object left, @Nullable Object right) {
      if (left instanceof Comparable<?> && right != null) {
        return Elements.<Comparable<Object>>cast(left).compareTo(right);
      }
      throw new IllegalArgumentException(
          "%s has no natural order. Pass a Comparator."
              .formatted(left == null || right == null ? "null" : left.getClass().getName()));
    }
  }

  private Keys() {}

  /** Returns the order of {@link Comparable} keys, which the sorter recognises. */
  public static <K> Comparator<K> naturalOrder() {
    return Elements.cast(NaturalOrder.INSTANCE);
  }

  static boolean isNatural(Comparator<?> order) {
    return order.equals(NaturalOrder.INSTANCE) || order.equals(Comparator.<String>naturalOrder());
  }

  /** Returns the key's own hash code. The tests on its class spare common keys a virtual call. */
  public static int hashCode(@Nullable Object key) {
    if (key instanceof String text) {
      return text.hashCode();
    } else if (key instanceof Long number) {
      return number.hashCode();
    } else if (key instanceof Integer number) {
      return number;
    }
    requireNotArray(key);
    // An enum's own hash code differs from one JVM to the next.
    return key instanceof Enum<?> constant ? constant.name().hashCode() : Objects.hashCode(key);
  }

  private static void requireNotArray(@Nullable Object key) {
    if (key != null && key.getClass().isArray()) {
      throw new IllegalArgumentException(
          "An array cannot be a key, as it equals only itself. Use a List, a String or a record.");
    }
  }

  /** Scrambles all bits of {@code value}, one to one. This is the finalizer of SplitMix64. */
  static long scramble(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }
}
