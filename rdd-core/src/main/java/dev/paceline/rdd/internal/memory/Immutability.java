package dev.paceline.rdd.internal.memory;

import dev.paceline.rdd.function.KeyValue;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Tells values that can never change, and so may be shared between tasks, from those that must be
 * copied: strings, numbers, dates, enums, and records or optionals of such values.
 */
public final class Immutability {

  private static final Set<Class<?>> VALUE_CLASSES =
      Set.of(
          String.class,
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          UUID.class,
          Instant.class,
          Duration.class,
          Period.class,
          YearMonth.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetDateTime.class,
          ZonedDateTime.class);

  /** The fields whose values decide the matter, or empty if no instance is immutable. */
  private static final ClassValue<Optional<List<Field>>> DECIDING_FIELDS =
      new ClassValue<>() {
        @Override
        protected Optional<List<Field>> computeValue(Class<?> type) {
          if (isValueClass(type)) {
            return Optional.of(List.of());
          }
          if (!type.isRecord()) {
            return Optional.empty();
          }
          List<Field> fields = ClassShape.instanceFields(type);
          fields.removeIf(field -> isValueClass(field.getType()));
          return fields.stream().allMatch(Field::trySetAccessible)
              ? Optional.of(fields)
              : Optional.empty();
        }
      };

  private Immutability() {}

  /** Returns whether every instance of {@code type} is a value that holds no other object. */
  public static boolean isValueClass(Class<?> type) {
    return type.isPrimitive() || Enum.class.isAssignableFrom(type) || VALUE_CLASSES.contains(type);
  }

  public static boolean isImmutable(@Nullable Object value) {
    return value instanceof KeyValue<?, ?> pair
        ? (isPlain(pair.key()) || inspect(pair.key()))
            && (isPlain(pair.value()) || inspect(pair.value()))
        : isPlain(value) || inspect(value);
  }

  /**
   * Returns whether a value is of one of the commonest immutable classes, which is quick to tell.
   */
  public static boolean isPlain(@Nullable Object value) {
    return value instanceof String
        || value instanceof Long
        || value instanceof Integer
        || value instanceof Double;
  }

  private static boolean inspect(@Nullable Object value) {
    if (value == null) {
      return true;
    }
    if (value instanceof KeyValue<?, ?>) {
      return isImmutable(value);
    }
    if (value instanceof Optional<?> optional) {
      return isImmutable(optional.orElse(null));
    }
    Optional<List<Field>> deciding = DECIDING_FIELDS.get(value.getClass());
    if (deciding.isEmpty()) {
      return false;
    }
    for (Field field : deciding.get()) {
      if (!isImmutable(ClassShape.read(field, value))) {
        return false;
      }
    }
    return true;
  }
}
