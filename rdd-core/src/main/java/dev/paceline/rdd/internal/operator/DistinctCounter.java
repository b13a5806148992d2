package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.KeyValue;
import dev.paceline.rdd.internal.memory.ClassShape;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A HyperLogLog sketch, read with Ertl's estimator, which needs no table of corrections. A library
 * would save few lines, as most of the work is finding 64 good bits for any object.
 */
public final class DistinctCounter implements Serializable {
  private static final int MIN_BITS = 4;
  private static final double MIN_RELATIVE_SD = 0.0005;

  /** The fields of a record whose equality is the generated one, whose methods are final. */
  private static final ClassValue<List<Field>> RECORD_FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          boolean generated =
              Arrays.stream(type.getDeclaredMethods())
                  .anyMatch(
                      m -> m.getName().equals("hashCode") && Modifier.isFinal(m.getModifiers()));
          List<Field> fields = ClassShape.instanceFields(type);
          return generated && fields.stream().allMatch(Field::trySetAccessible)
              ? fields
              : List.of();
        }
      };

  private final int bits;
  private final byte[] ranks;

  public DistinctCounter(double relativeSd) {
    if (!(relativeSd >= MIN_RELATIVE_SD)) {
      throw new IllegalArgumentException(
          "relativeSD must be at least 0.0005, but is %s. For an exact count, use distinct().count()."
              .formatted(relativeSd));
    }
    bits = Math.max(MIN_BITS, (int) Math.ceil(2 * Math.log(1.054 / relativeSd) / Math.log(2)));
    ranks = new byte[1 << bits];
  }

  public void add(@Nullable Object value) {
    long hash = hash(value);
    int register = (int) (hash >>> (Long.SIZE - bits));
    int rank = Math.min(Long.numberOfLeadingZeros(hash << bits), Long.SIZE - bits) + 1;
    ranks[register] = (byte) Math.max(ranks[register], rank);
  }

  public DistinctCounter merge(DistinctCounter other) {
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] = (byte) Math.max(ranks[i], other.ranks[i]);
    }
    return this;
  }

  public long estimate() {
    double registers = ranks.length;
    int empty = 0;
    double sum = 0;
    for (byte rank : ranks) {
      if (rank == 0) {
        empty++;
      } else {
        sum += Math.scalb(1.0, -rank);
      }
    }
    if (empty == ranks.length) {
      return 0;
    }
    sum += registers * sigma(empty / registers);
    return Math.round(registers * registers / (2 * Math.log(2) * sum));
  }

  /** What the share of empty registers adds to the sum: x + x^2 + 2x^4 + 4x^8 and so on. */
  private static double sigma(double share) {
    double sum = share;
    double weight = 1;
    for (double power = share * share; power > 0; power *= power) {
      sum += power * weight;
      weight *= 2;
    }
    return sum;
  }

  /** Looks inside common values, since their own hash codes collide far too often. */
  private static long hash(@Nullable Object value) {
    long hash = 1;
    if (value instanceof String text) {
      for (int i = 0; i < text.length(); i++) {
        hash = Long.rotateLeft((hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
      }
    } else if (value instanceof Long number) {
      hash = number;
    } else if (value instanceof Double number) {
      hash = Double.doubleToLongBits(number);
    } else if (value instanceof KeyValue<?, ?> pair) {
      hash = Keys.scramble(hash(pair.key())) + hash(pair.value());
    } else if (value instanceof List<?> list) {
      for (Object element : list) {
        hash = Keys.scramble(hash) + hash(element);
      }
    } else if (value instanceof Record && !RECORD_FIELDS.get(value.getClass()).isEmpty()) {
      for (Field field : RECORD_FIELDS.get(value.getClass())) {
        hash = Keys.scramble(hash) + hash(ClassShape.read(field, value));
      }
    } else {
      hash = Keys.hashCode(value);
    }
    return Keys.scramble(hash + 0x9E3779B97F4A7C15L);
  }
}
