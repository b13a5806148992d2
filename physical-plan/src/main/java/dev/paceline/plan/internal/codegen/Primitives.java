package dev.paceline.plan.internal.codegen;

import org.jspecify.annotations.Nullable;

/**
 * The interpreter holds every primitive in a long, so that it need not box: a whole number as
 * itself, a boolean as 0 or 1, and a float or a double as the bits of a double.
 */
final class Primitives {
  private Primitives() {}

  static boolean isFloating(Class<?> type) {
    return type == double.class || type == float.class;
  }

  /** Java's cast from one numeric type to another. */
  static long convert(Class<?> from, Class<?> to, long value) {
    if (isFloating(from)) {
      double real = Double.longBitsToDouble(value);
      if (isFloating(to)) {
        return Double.doubleToRawLongBits(to == float.class ? (float) real : real);
      }
      return to == long.class ? (long) real : narrow(to, (int) real);
    }
    if (isFloating(to)) {
      return Double.doubleToRawLongBits(to == float.class ? (float) value : (double) value);
    }
    return narrow(to, value);
  }

  static long narrow(Class<?> to, long value) {
    if (to == long.class) {
      return value;
    }
    return to == int.class ? (int) value : to == short.class ? (short) value : (byte) value;
  }

  static Object box(Class<?> type, long value) {
    if (type == long.class) {
      return value;
    } else if (type == int.class) {
      return (int) value;
    } else if (type == double.class) {
      return Double.longBitsToDouble(value);
    } else if (type == boolean.class) {
      return value != 0;
    }
    throw new IllegalArgumentException("Generated code passes no " + type);
  }

  static long unbox(Class<?> type, @Nullable Object value) {
    if (value instanceof Number number) {
      return isFloating(type)
          ? Double.doubleToRawLongBits(number.doubleValue())
          : number.longValue();
    }
    return Boolean.TRUE.equals(value) ? 1 : 0;
  }
}
